# A pump station with two duty pumps and a standby, on an RS-485 line. Each key ends in its unit.
kind: site
version: 1
id: P1   # as in the network file

tank:
  curve: [[0.8, 20], [4, 400]]   # level in m, volume in m³: a sump below the tank
  outlet: {type: pumps, openFlowLps: 80}   # both duty pumps together
  weir: {lengthM: 3}

pumps:
  count: 3
  stages:
    - {startLevelM: 1.2, stopLevelM: 0.5}
    - {startLevelM: 2.0, stopLevelM: 0.9}
  dryRunLevelM: 0.3   # no pump runs at or below this, whoever asks
  runMinS: 60
  restMinS: 180
  startsPerHourMax: 10

interlocks:
  highLevelM: 3.6   # both duty pumps run, whatever the plan says

devices:
  # The name comes from the udev rule, and stays the same when adapters are plugged in another order.
  starters: {modbus: "rtu:/dev/tankedge-rs485", baud: 19200, parity: even, unit: 1, timeoutS: 0.3}
  radar: {modbus: "rtu:/dev/tankedge-rs485", baud: 19200, parity: even, unit: 2, timeoutS: 0.3}

# Addresses count from 0.
inputs:
  level: {device: radar, input: 0, type: float32}
  # A float is on while the water is above it. These two run the pumps if the level fails.
  highFloat: {device: starters, discrete: 0, tipsAtM: 3.5}
  lowFloat: {device: starters, discrete: 1}
  pump1Running: {device: starters, discrete: 2}
  pump1Fault: {device: starters, discrete: 3, inverted: true}   # the overload contact opens on a trip
  pump1Auto: {device: starters, discrete: 4}
  pump2Running: {device: starters, discrete: 5}
  pump2Fault: {device: starters, discrete: 6, inverted: true}
  pump2Auto: {device: starters, discrete: 7}
  pump3Running: {device: starters, discrete: 8}
  pump3Fault: {device: starters, discrete: 9, inverted: true}
  pump3Auto: {device: starters, discrete: 10}

outputs:
  pump1Run: {device: starters, coil: 0}
  pump2Run: {device: starters, coil: 1}
  pump3Run: {device: starters, coil: 2}
  # Changes with every cycle. Let a watchdog relay hand the pumps to the floats when it stands still.
  heartbeat: {device: starters, coil: 3}

# Leave this section out for a site that always runs alone.
link:
  broker: 127.0.0.1:1883   # in the field: mqtts://HOST:8883, with the two files below
  network: valley
  # caFile: ca.pem
  # passwordFile: password
