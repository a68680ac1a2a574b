# yaml-language-server: $schema=../schemas/site.schema.json
# The inlet tank of a treatment plant, wired to the plant's PLC on Modbus TCP. Each key ends in its unit.
kind: site
version: 1
id: inlet   # as in the network file

tank:
  depthM: 3
  volumeM3: 100
  outlet: {type: throttle, openFlowLps: 160}
  staticOpening: 0.75   # the plant's design flow, which is the most that is sent without a plan

interlocks:
  openingMin: 0.1   # the sludge must always be fed

# The PLC runs the blowers. The edge only gives it a set point.
aeration:
  oxygenMgL: 0.7   # whenever no plan holds, and at a stop
  minMgL: 0.3      # no plan passes these two
  maxMgL: 4

devices:
  plc: {modbus: "tcp://127.0.0.1:5020", unit: 1}

# Addresses count from 0. The device's number times the factor gives m, L/s, mg/L or °C.
inputs:
  level: {device: plc, holding: 0, factor: 0.001}
  outflow: {device: plc, holding: 2, type: float32}
  # Probes are reported to the coordinator. Wire those that the plant has.
  reactorOxygen: {device: plc, holding: 10, factor: 0.01}
  reactorAmmonium: {device: plc, holding: 11, factor: 0.01}
  reactorNitrate: {device: plc, holding: 12, factor: 0.01}
  reactorSolids: {device: plc, holding: 13}
  reactorTemperature: {device: plc, holding: 14, type: int16, factor: 0.1}
  effluentSolids: {device: plc, holding: 15, factor: 0.1}

outputs:
  valve: {device: plc, holding: 20, rawAtFull: 10000}
  oxygenSetPoint: {device: plc, holding: 21, rawAtFull: 1000, fullMgL: 10}
  # Changes with every cycle. Let the PLC use its own opening and set point when it stands still.
  heartbeat: {device: plc, coil: 0}

link:
  broker: 127.0.0.1:1883   # in the field: mqtts://HOST:8883, with caFile and passwordFile
  network: valley
