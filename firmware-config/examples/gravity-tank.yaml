# yaml-language-server: $schema=../schemas/site.schema.json
# A gravity tank with a motor valve, wired to a PLC on Modbus TCP. Each key ends in its unit.
kind: site
version: 1
id: T2   # as in the network file

tank:
  depthM: 5        # from the floor to the weir crest
  volumeM3: 1948   # at the crest, with the backwater in the inlet pipes
  outlet: {type: orifice, openFlowLps: 140}   # fully open, at a full tank
  weir: {lengthM: 8}
  staticOpening: 0.2366   # today's fixed opening; its flow is the most that is sent without a plan

# For the first weeks: decide and record, but write nothing.
# shadow: true

# Without a plan: static, constant-flow, rules, fuzzy or local-predictive.
# This one spares the next tank. constant-flow would fill it early, and can then spill more than no control.
strategy: local-predictive

# With the rain gauge, these make a runoff model for the prediction.
catchments:
  - {areaHa: 23}

# The next tank, as in the network file. Leave this out if the tank drains to the plant.
downstream:
  id: T1
  depthM: 5
  volumeM3: 1500
  outlet: {openFlowLps: 200}
  catchments:
    - {areaHa: 20}
  otherFeedLps: 116   # the ceilings of the other tanks that drain into it

valve:
  strokeS: 90

# No strategy, plan or remote operator can pass these.
interlocks:
  openingMin: 0.05   # sewage must always be able to leave
  outflowMaxLps: 120

devices:
  # If its program counts its scans, add lifeCounter: {holding: 99}, so that a PLC in STOP is noticed at once.
  plc: {modbus: "tcp://127.0.0.1:5020", unit: 1}

# Addresses count from 0. The device's number times the factor gives m, L/s, mm, or 0 to 1.
inputs:
  # The PLC passes the transmitter's current on in microamps.
  level: {device: plc, holding: 0, factor: 0.001, at4mA: 0, at20mA: 6}
  # If the PLC flags a sensor's fault, add statusBit: {discrete: 4} to that input.
  outflow: {device: plc, holding: 2, type: float32, wordOrder: low-first}
  valvePosition: {device: plc, holding: 4, factor: 0.0001}
  rainTotal: {device: plc, holding: 6, type: uint32, factor: 0.1}
  panelManual: {device: plc, discrete: 0}

outputs:
  valve: {device: plc, holding: 20, rawAtFull: 10000}
  # Changes with every cycle. Let the PLC take over when it stands still.
  heartbeat: {device: plc, coil: 0}

# Leave this section out for a site that always runs alone.
link:
  broker: 127.0.0.1:1883   # in the field: mqtts://HOST:8883, with the two files below
  network: valley
  # caFile: ca.pem
  # passwordFile: password
