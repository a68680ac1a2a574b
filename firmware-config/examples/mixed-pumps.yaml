# yaml-language-server: $schema=../schemas/site.schema.json
# A station with a small pump for dry weather, two storm pumps and a generator. Each key ends in its unit.
kind: site
version: 1
id: P2   # as in the network file

tank:
  curve: [[1, 20], [4, 320]]   # level in m, volume in m³
  outlet: {type: pumps, openFlowLps: 80}   # both duty pumps together
  weir: {lengthM: 3}

pumps:
  count: 3
  flowsLps: [20, 60, 60]   # those of the stages first, then the standby
  stages:
    - {startLevelM: 1.2, stopLevelM: 0.6}
    - {startLevelM: 2.0, stopLevelM: 1.0}
  dryRunLevelM: 0.2
  countOnGenerator: 1
  resetAfterS: 300   # a tripped drive is reset, at most three times a day
  cleanOut: {levelM: 0.3, everyDays: 1}

devices:
  plc: {modbus: "tcp://127.0.0.1:5020", unit: 1}

# Addresses count from 0.
inputs:
  level: {device: plc, holding: 0, factor: 0.001, at4mA: 0, at20mA: 5}
  outflow: {device: plc, holding: 2, type: float32}   # tells a ragged pump from a sound one
  highFloat: {device: plc, discrete: 0, tipsAtM: 3.5}
  lowFloat: {device: plc, discrete: 1}
  mainsFailure: {device: plc, discrete: 2, inverted: true}   # the phase monitor's contact opens
  generatorRunning: {device: plc, discrete: 3}
  pump1Running: {device: plc, discrete: 4}
  pump1Fault: {device: plc, discrete: 5}
  pump2Running: {device: plc, discrete: 6}
  pump2Fault: {device: plc, discrete: 7}
  pump3Running: {device: plc, discrete: 8}
  pump3Fault: {device: plc, discrete: 9}

outputs:
  pump1Run: {device: plc, coil: 0}
  pump2Run: {device: plc, coil: 1}
  pump3Run: {device: plc, coil: 2}
  pump1Reset: {device: plc, coil: 3}
  pump2Reset: {device: plc, coil: 4}
  pump3Reset: {device: plc, coil: 5}
  # Changes with every cycle. Let a watchdog relay hand the pumps to the floats when it stands still.
  heartbeat: {device: plc, coil: 6}
