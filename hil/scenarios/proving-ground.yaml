# A made-up network with one of everything that can go wrong: pumps with floats, a valve under every interlock, an
# off-line tank, and three local strategies. It is for 'tankedge faults', and stands for no real town.
kind: scenario
version: 1

network:
  id: proving-ground
  tanks:
    low: {drainsTo: plant, depthM: 4, volumeM3: 900, outlet: {openFlowLps: 130}, controlled: false, gauge: RG1}
    gate: {drainsTo: low, travelS: 600, depthM: 4, volumeM3: 700, outlet: {openFlowLps: 110}, staticOpening: 0.3, gauge: RG1}
    station:
      drainsTo: low
      travelS: 300
      curve: [[0.8, 20], [4, 400]]
      outlet: {type: pumps, openFlowLps: 60}
      weir: {lengthM: 3}
      gauge: RG2
    side: {drainsTo: gate, travelS: 300, depthM: 3, volumeM3: 300, bypassLps: 25, outlet: {openFlowLps: 30}, staticOpening: 0.5, gauge: RG2}
  catchments:
    centre: {drainsTo: low, gauge: RG1, areaHa: 12, dryFlowLps: 6}
    north: {drainsTo: gate, gauge: RG1, areaHa: 9, dryFlowLps: 4}
    harbour: {drainsTo: station, gauge: RG2, areaHa: 8, dryFlowLps: 5}
    hill: {drainsTo: side, gauge: RG2, areaHa: 6, dryFlowLps: 3}
  control: {strategy: predictive}

imperfections: {levelNoiseM: 0.002, flowNoisePercent: 1}

sites:
  gate:
    strategy: local-predictive
    interlocks: {openingMin: 0.05, openingMax: 0.9, outflowMaxLps: 70, highLevelM: 3.7, highLevelOpening: 0.5, downstreamLevelMaxM: 3.8, surchargedOutflowLps: 15}
    inputs: {panelManual: {}}
  station:
    pumps:
      count: 3
      stages:
        - {startLevelM: 1.2, stopLevelM: 0.5}
        - {startLevelM: 2.0, stopLevelM: 0.9}
      dryRunLevelM: 0.3
      restMinS: 300
      startsPerHourMax: 4
    interlocks: {highLevelM: 3.6}
    inputs: {highFloat: {tipsAtM: 3.5}, lowFloat: {}, pump1Fault: {}, pump2Fault: {}, pump3Fault: {}}
  side:
    strategy: fuzzy
