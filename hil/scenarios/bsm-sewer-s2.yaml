# Saagi's case S2: a tank of 8,000 m³ at the plant's inlet, whose weir takes the place of the bypass.
kind: scenario
version: 1
basedOn: bsm-sewer

network:
  id: bsm-sewer-s2
  tanks:
    ST6: {drainsTo: inlet}
    inlet: {drainsTo: plant, depthM: 5, volumeM3: 8000, outlet: {type: throttle, openFlowLps: 694.4}, controlled: false}

river:
  reaches:
    outskirts: {receives: ST6 inlet plant}
