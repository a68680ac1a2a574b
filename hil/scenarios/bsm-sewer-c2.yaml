# Saagi's case C2: three tanks throttle while they have room, and ST4 takes in water from a lower flow while it has.
kind: scenario
version: 1
basedOn: bsm-sewer

network:
  id: bsm-sewer-c2
  # ST4's threshold is a fixed 40,000 m³/d, and up to 15,000 more through a gate in a chamber before it. At its fixed
  # opening the two make the 45,000 m³/d of bsm-sewer.
  tanks:
    ST1: {drainsTo: ST4-gate}
    ST2: {drainsTo: ST4-gate}
    ST3: {drainsTo: ST4-gate}
    ST4: {bypassLps: 463}
    ST4-gate:
      drainsTo: ST6
      overflowsTo: ST4
      travelS: 600
      depthM: 1
      volumeM3: 10
      outlet: {id: ST4-gate, type: throttle, openFlowLps: 173.6}
      staticOpening: 0.333
  catchments:
    SC4: {drainsTo: ST4-gate}
  # The gate's rule reads another tank's level, so the coordinator runs it.
  control:
    strategy: network-rules
    stepS: 60
    rules: bsm-sewer-c2-gate.rules

sites:
  ST2: &throttled
    strategy: rules
    rules: bsm-sewer-c2.rules
  ST3: *throttled
  ST6: *throttled
