# yaml-language-server: $schema=../schemas/network.schema.json
# Three tanks that drain through a fourth to the treatment plant.
kind: network
version: 1
id: valley

tanks:
  T1: {drainsTo: plant, depthM: 5, volumeM3: 1500, outlet: {openFlowLps: 200}, controlled: false}
  T2:
    drainsTo: T1
    travelS: 600
    depthM: 5
    volumeM3: 1948
    outlet: {openFlowLps: 140}
    weir: {lengthM: 8}
    staticOpening: 0.2366
    gauge: north
  P1: {drainsTo: T1, travelS: 300, depthM: 4, volumeM3: 400, outlet: {type: pumps, openFlowLps: 80}, spillsTo: brook}
  T4: {drainsTo: T1, travelS: 900, depthM: 3, volumeM3: 600, outlet: {openFlowLps: 90}, staticOpening: 0.4, gauge: south}

catchments:
  centre: {drainsTo: T1, gauge: north, areaHa: 20, dryFlowLps: 12}
  hillside: {drainsTo: T2, gauge: north, areaHa: 23, dryFlowLps: 10}
  harbour: {drainsTo: P1, gauge: south, areaHa: 9, dryFlowLps: 8}
  meadow: {drainsTo: T4, gauge: south, areaHa: 10, dryFlowLps: 5}

control:
  strategy: equal-filling

broker:
  listen: 127.0.0.1:1883   # in the field: 0.0.0.0:8883, with the three files below
  # certificateFile: broker.pem
  # keyFile: broker.key
  # usersFile: users

# Who is told of alarms. Try it with: tankedge test-call-out network.yaml
# callOut:
#   timeZone: Europe/Luxembourg
#   mail: {server: mail.example.org, from: tankedge@example.org, user: tankedge, passwordFile: mail-password}
#   recipients:
#     works: {mail: works@example.org, priority: low, hours: "Mon-Fri 07:00-16:00"}
#     standby: {webhook: {urlFile: pager-url}, priority: high, hours: "16:00-07:00, Sat-Sun"}
#     manager: {mail: manager@example.org, priority: high, afterS: 1800}   # if nobody has acknowledged by then
#   heartbeat: {urlFile: heartbeat-url}   # a service elsewhere that raises an alarm when the posts stop

# For a SCADA that speaks only Modbus TCP. 'tankedge modbus-map FILE' prints the registers.
# modbusServer:
#   listen: 0.0.0.0:1503
#   clients:
#     scada: {address: 10.1.0.5}
#   # The numbers give the addresses, so never change one.
#   tanks: {T1: {number: 1}, T2: {number: 2}, P1: {number: 3}, T4: {number: 4}}
