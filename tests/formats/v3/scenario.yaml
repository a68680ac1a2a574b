kind: scenario
version: 1

network:
  id: valley
  tanks:
    T1: {drainsTo: plant, depthM: 4, volumeM3: 900, outlet: {openFlowLps: 130}, controlled: false, gauge: RG1}
    T7:
      drainsTo: T1
      travelS: 600
      depthM: 4
      volumeM3: 600
      weir: {lengthM: 3}
      outlets:
        - {id: throttle, type: throttle, openFlowLps: 40, staticOpening: 0.75}
        - {id: emptying, type: pumps, openFlowLps: 50}
  catchments:
    centre: {drainsTo: T1, gauge: RG1, areaHa: 12, dryFlowLps: 6}
    north: {drainsTo: T7, gauge: RG1, areaHa: 9, dryFlowLps: 4}
  control: {strategy: predictive}

stormMm: 22

sites:
  T7: {file: site.yaml}
