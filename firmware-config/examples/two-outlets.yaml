# yaml-language-server: $schema=../schemas/site.schema.json
# A tank with a throttle beside two emptying pumps, and three points of its own. Each key ends in its unit.
kind: site
version: 1
id: T7   # as in the network file

tank:
  depthM: 4
  volumeM3: 600
  weir: {lengthM: 3}
  # An outflow that is asked of the tank goes to the first outlet, and what that cannot pass to the next.
  outlets:
    - {id: throttle, type: throttle, openFlowLps: 40, staticOpening: 0.75}
    - {id: emptying, type: pumps, openFlowLps: 50}   # both pumps together

devices:
  plc: {modbus: "tcp://127.0.0.1:5020", unit: 1}

# Addresses count from 0. These are the points of the whole tank.
inputs:
  level: {device: plc, input: 0, type: float32}
  highFloat: {device: plc, discrete: 0, tipsAtM: 3.5}
  lowFloat: {device: plc, discrete: 1}

outputs:
  heartbeat: {device: plc, coil: 2}

# Each outlet has the keys that a tank's only outlet has at the top of the file.
outlets:
  throttle:
    valve: {strokeS: 90}
    interlocks: {openingMin: 0.1, highLevelM: 3.6}
    inputs:
      valvePosition: {device: plc, input: 2, type: float32}
      outflow: {device: plc, input: 4, type: float32}
    outputs:
      valve: {device: plc, holding: 0, rawAtFull: 10000}
  emptying:
    pumps:
      stages:
        - {startLevelM: 1.5, stopLevelM: 0.6}
        - {startLevelM: 2.5, stopLevelM: 1.0}
      dryRunLevelM: 0.3
    interlocks: {highLevelM: 3.6}
    inputs:
      pump1Running: {device: plc, discrete: 2}
      pump1Fault: {device: plc, discrete: 3}
      pump2Running: {device: plc, discrete: 4}
      pump2Fault: {device: plc, discrete: 5}
    outputs:
      pump1Run: {device: plc, coil: 0}
      pump2Run: {device: plc, coil: 1}

# The site's own points are recorded, reported and alarmed, and rules can use them.
points:
  door:
    title: Cabinet door
    contact: true
    device: plc
    discrete: 6
    alarm: {priority: low, text: The cabinet door is open, advice: Check who is at the site.}
  motorCurrent:
    title: Motor current
    unit: A
    device: plc
    input: 6
    factor: 0.1
    min: 0     # a value outside min and max is a failed sensor
    max: 60
    alarm: {above: 18, deadBand: 1, onS: 10}
  gas:
    title: Hydrogen sulphide
    unit: ppm
    device: plc
    input: 7
    factor: 0.001   # to mA
    at4mA: 0
    at20mA: 100
    alarm: {above: 10, deadBand: 2, priority: high, advice: Do not enter the tank. Ventilate it first.}

# Leave this section out for a site that always runs alone.
link:
  broker: 127.0.0.1:1883   # in the field: mqtts://HOST:8883, with the two files below
  network: valley
  # caFile: ca.pem
  # passwordFile: password

# For a SCADA or an outstation that speaks only Modbus TCP. 'tankedge modbus-map FILE' prints the registers.
# modbusServer:
#   listen: 0.0.0.0:1502
#   clients:
#     scada: {address: 10.1.0.5, write: true}
#     outstations: {address: 10.1.8.0/24, wordOrder: low-first}
#   # The numbers give the addresses, so never change one.
#   outlets: {throttle: {number: 1}, emptying: {number: 2}}
#   points: {door: {number: 1}, motorCurrent: {number: 2}, gas: {number: 3}}
