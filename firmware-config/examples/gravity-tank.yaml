# A gravity tank with a motor valve, wired to a PLC on Modbus TCP.
kind: site
version: 1
id: T2

tank:
  depthM: 5
  volumeM3: 1948
  outlet: {type: orifice, openFlowLps: 140}
  weir: {lengthM: 8}
  staticOpening: 0.2366

strategy: constant-flow

valve:
  strokeS: 90

interlocks:
  openingMin: 0.05   # sewage must always be able to leave
  outflowMaxLps: 120

devices:
  plc: {modbus: "tcp://127.0.0.1:5020", unit: 1}

inputs:
  # The PLC passes the transmitter's current on in microamps.
  level: {device: plc, holding: 0, factor: 0.001, at4mA: 0, at20mA: 6}
  outflow: {device: plc, holding: 2, type: float32, wordOrder: low-first}
  valvePosition: {device: plc, holding: 4, factor: 0.0001}
  rainTotal: {device: plc, holding: 6, type: uint32, factor: 0.1}
  panelManual: {device: plc, discrete: 0}

outputs:
  valve: {device: plc, holding: 20, rawAtFull: 10000}
  heartbeat: {device: plc, coil: 0}

link:
  broker: 127.0.0.1:1883
  network: valley
