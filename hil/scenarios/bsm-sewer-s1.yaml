# Saagi's case S1: the separate sewer of SC5 becomes a combined one. The throttle of its tank is assumed.
kind: scenario
version: 1
basedOn: bsm-sewer

network:
  id: bsm-sewer-s1
  tanks:
    ST5: {drainsTo: ST6, travelS: 600, depthM: 5, volumeM3: 4000, outlet: {type: throttle, openFlowLps: 105}, weir: {lengthM: 10, coefficient: 1.77}}
  catchments:
    SC5: {drainsTo: ST5}

catchments:
  SC5: {separate: false}
