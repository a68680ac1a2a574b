# yaml-language-server: $schema=../schemas/site.schema.json
# A tank by a tidal river, with a penstock on two relays, a mixer and a flushing gate. Each key ends in its unit.
kind: site
version: 1
id: T5   # as in the network file

tank:
  depthM: 4
  volumeM3: 800
  outlet: {type: orifice, openFlowLps: 100}
  weir: {lengthM: 6}
  staticOpening: 0.4

strategy: static

valve:
  relays: true   # the position is reckoned from the running time, and set right at each limit switch
  strokeS: 180   # time it on site, from shut to open

mixer: {startLevelM: 1.5, stopLevelM: 1.0}   # it must stay under water
flushingGate: {filledLevelM: 1.0, emptyLevelM: 0.2, durationS: 30}   # once after each filling

devices:
  plc: {modbus: "tcp://127.0.0.1:5020", unit: 1}

# Addresses count from 0.
inputs:
  level: {device: plc, holding: 0, factor: 0.001, at4mA: 0, at20mA: 5}
  outflowTotal: {device: plc, holding: 2, type: uint32, factor: 0.1}   # the meter's counter, in m³
  riverLevel: {device: plc, holding: 4, type: int16, factor: 0.01}   # measured from the tank's floor
  openLimit: {device: plc, discrete: 0}
  closedLimit: {device: plc, discrete: 1}
  panelManual: {device: plc, discrete: 2}

outputs:
  # Interlock the two contactors in the panel too.
  valveOpen: {device: plc, coil: 0}
  valveClose: {device: plc, coil: 1}
  mixer: {device: plc, coil: 2}
  flushingGate: {device: plc, coil: 3}
  # Changes with every cycle. Let the PLC drop the relays when it stands still.
  heartbeat: {device: plc, coil: 4}
