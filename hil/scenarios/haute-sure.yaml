# The 24 tanks around the Haute-Sûre lake in Luxembourg, from Regneri's thesis (TU Graz, 2014): hydraulics only.
# Volumes are the thesis's plus its 25 % for backwater, and 85 % of each paved area runs off.
# The fixed openings give each tank an equal share of the plant's design flow (Ref2); the ceilings share it by area.
# Assumed: all depths, the inlet tank's volume, which gauge serves which tank, and 150 L a day for each of the mean of the
# summer's and the winter's people.
kind: scenario
version: 1

network:
  id: haute-sure
  tanks:
    BAS: {drainsTo: inlet, depthM: 3, travelS: 6240, volumeM3: 281.25, outlet: {type: throttle, openFlowLps: 125.0}, staticOpening: 0.0404, autonomousCeilingLps: 4.56, gauge: RG1}
    BAU: {drainsTo: inlet, depthM: 3, travelS: 6900, volumeM3: 150, outlet: {type: throttle, openFlowLps: 16.0}, staticOpening: 0.3160, autonomousCeilingLps: 3.09, gauge: RG1}
    BAV: {drainsTo: inlet, depthM: 3, travelS: 5580, volumeM3: 127.5, outlet: {type: throttle, openFlowLps: 125.0}, staticOpening: 0.0404, autonomousCeilingLps: 5.88, gauge: RG2}
    BOE: {drainsTo: inlet, depthM: 3, travelS: 6420, volumeM3: 125, outlet: {type: throttle, openFlowLps: 93.0}, staticOpening: 0.0544, autonomousCeilingLps: 5.66, gauge: RG1}
    BUE: {drainsTo: inlet, depthM: 3, travelS: 2520, volumeM3: 112.5, outlet: {type: throttle, openFlowLps: 124.8}, staticOpening: 0.0405, autonomousCeilingLps: 4.41, gauge: RG3}
    BUU: {drainsTo: inlet, depthM: 3, travelS: 2640, volumeM3: 1.25, outlet: {type: throttle, openFlowLps: 30.0}, staticOpening: 0.1685, autonomousCeilingLps: 0.15, gauge: RG2}
    DAH: {drainsTo: inlet, depthM: 3, travelS: 4140, volumeM3: 337.5, outlet: {type: throttle, openFlowLps: 10.0}, staticOpening: 0.5054, autonomousCeilingLps: 4.48, gauge: RG3}
    ESC: {drainsTo: inlet, depthM: 3, travelS: 1320, volumeM3: 118.75, outlet: {type: throttle, openFlowLps: 332.0}, staticOpening: 0.0152, autonomousCeilingLps: 4.12, gauge: RG4}
    ESD: {drainsTo: inlet, depthM: 3, travelS: 1440, volumeM3: 412.5, outlet: {type: throttle, openFlowLps: 32.1}, staticOpening: 0.1576, autonomousCeilingLps: 15.14, gauge: RG4}
    FLE: {drainsTo: inlet, depthM: 3, travelS: 6300, volumeM3: 40, outlet: {type: throttle, openFlowLps: 125.0}, staticOpening: 0.0404, autonomousCeilingLps: 0.51, gauge: RG1}
    GOE: {drainsTo: inlet, depthM: 3, travelS: 1860, volumeM3: 237.5, outlet: {type: throttle, openFlowLps: 139.1}, staticOpening: 0.0363, autonomousCeilingLps: 8.38, gauge: RG3}
    HEI: {drainsTo: inlet, depthM: 3, travelS: 1080, volumeM3: 275, outlet: {type: throttle, openFlowLps: 32.1}, staticOpening: 0.1576, autonomousCeilingLps: 10.00, gauge: RG4}
    HEG: {drainsTo: inlet, depthM: 3, travelS: 600, volumeM3: 32.5, outlet: {type: throttle, openFlowLps: 32.1}, staticOpening: 0.1576, autonomousCeilingLps: 2.21, gauge: RG4}
    HIE: {drainsTo: inlet, depthM: 3, travelS: 1980, volumeM3: 25, outlet: {type: throttle, openFlowLps: 32.1}, staticOpening: 0.1576, autonomousCeilingLps: 1.10, gauge: RG4}
    INB: {drainsTo: inlet, depthM: 3, travelS: 2460, volumeM3: 112.5, outlet: {type: throttle, openFlowLps: 29.7}, staticOpening: 0.1703, autonomousCeilingLps: 4.93, gauge: RG2}
    KAU: {drainsTo: inlet, depthM: 3, travelS: 3660, volumeM3: 225, outlet: {type: throttle, openFlowLps: 124.8}, staticOpening: 0.0405, autonomousCeilingLps: 10.29, gauge: RG2}
    KUB: {drainsTo: inlet, depthM: 3, travelS: 2160, volumeM3: 87.5, outlet: {type: throttle, openFlowLps: 64.0}, staticOpening: 0.0790, autonomousCeilingLps: 4.04, gauge: RG4}
    LIE: {drainsTo: inlet, depthM: 3, travelS: 5100, volumeM3: 187.5, outlet: {type: throttle, openFlowLps: 125.0}, staticOpening: 0.0404, autonomousCeilingLps: 5.88, gauge: RG2}
    MEC: {drainsTo: inlet, depthM: 3, travelS: 4140, volumeM3: 63.75, outlet: {type: throttle, openFlowLps: 98.0}, staticOpening: 0.0516, autonomousCeilingLps: 2.94, gauge: RG2}
    NOC: {drainsTo: inlet, depthM: 3, travelS: 3900, volumeM3: 207.5, outlet: {type: throttle, openFlowLps: 12.0}, staticOpening: 0.4211, autonomousCeilingLps: 3.09, gauge: RG3}
    NOR: {drainsTo: inlet, depthM: 3, travelS: 4020, volumeM3: 196.25, outlet: {type: throttle, openFlowLps: 15.0}, staticOpening: 0.3370, autonomousCeilingLps: 3.82, gauge: RG3}
    NOT: {drainsTo: inlet, depthM: 3, travelS: 4380, volumeM3: 302.5, outlet: {type: throttle, openFlowLps: 105.0}, staticOpening: 0.0481, autonomousCeilingLps: 13.97, gauge: RG2}
    RIN: {drainsTo: inlet, depthM: 3, travelS: 1080, volumeM3: 125, outlet: {type: throttle, openFlowLps: 54.0}, staticOpening: 0.0937, autonomousCeilingLps: 1.40, gauge: RG3}
    TAD: {drainsTo: inlet, depthM: 3, travelS: 1020, volumeM3: 125, outlet: {type: throttle, openFlowLps: 107.1}, staticOpening: 0.0472, autonomousCeilingLps: 1.25, gauge: RG3}
    inlet: {drainsTo: plant, depthM: 3, volumeM3: 100, outlet: {type: throttle, openFlowLps: 123.61}, controlled: false, spillsTo: emergency}
  catchments:
    BAS: {drainsTo: BAS, gauge: RG1, areaHa: 5.27, dryFlowLps: 0.86}
    BAU: {drainsTo: BAU, gauge: RG1, areaHa: 3.57, dryFlowLps: 0.78}
    BAV: {drainsTo: BAV, gauge: RG2, areaHa: 6.8, dryFlowLps: 0.43}
    BOE: {drainsTo: BOE, gauge: RG1, areaHa: 6.54, dryFlowLps: 1.03}
    BUE: {drainsTo: BUE, gauge: RG3, areaHa: 5.1, dryFlowLps: 0.39}
    BUU: {drainsTo: BUU, gauge: RG2, areaHa: 0.17, dryFlowLps: 0.02}
    DAH: {drainsTo: DAH, gauge: RG3, areaHa: 5.18, dryFlowLps: 0.77}
    ESC: {drainsTo: ESC, gauge: RG4, areaHa: 4.76, dryFlowLps: 1.07}
    ESD: {drainsTo: ESD, gauge: RG4, areaHa: 17.5, dryFlowLps: 1.37}
    FLE: {drainsTo: FLE, gauge: RG1, areaHa: 0.595, dryFlowLps: 0.13}
    GOE: {drainsTo: GOE, gauge: RG3, areaHa: 9.69, dryFlowLps: 1.02}
    HEI: {drainsTo: HEI, gauge: RG4, areaHa: 11.6, dryFlowLps: 1.13}
    HEG: {drainsTo: HEG, gauge: RG4, areaHa: 2.55, dryFlowLps: 0.26}
    HIE: {drainsTo: HIE, gauge: RG4, areaHa: 1.27, dryFlowLps: 0.08}
    INB: {drainsTo: INB, gauge: RG2, areaHa: 5.7, dryFlowLps: 0.85}
    KAU: {drainsTo: KAU, gauge: RG2, areaHa: 11.9, dryFlowLps: 0.57}
    KUB: {drainsTo: KUB, gauge: RG4, areaHa: 4.67, dryFlowLps: 0.24}
    LIE: {drainsTo: LIE, gauge: RG2, areaHa: 6.8, dryFlowLps: 0.51}
    MEC: {drainsTo: MEC, gauge: RG2, areaHa: 3.4, dryFlowLps: 0.24}
    NOC: {drainsTo: NOC, gauge: RG3, areaHa: 3.57, dryFlowLps: 0.71}
    NOR: {drainsTo: NOR, gauge: RG3, areaHa: 4.42, dryFlowLps: 0.44}
    NOT: {drainsTo: NOT, gauge: RG2, areaHa: 16.1, dryFlowLps: 0.75}
    RIN: {drainsTo: RIN, gauge: RG3, areaHa: 1.61, dryFlowLps: 0.13}
    TAD: {drainsTo: TAD, gauge: RG3, areaHa: 1.44, dryFlowLps: 0.16}
    separate: {drainsTo: inlet, gauge: RG4, areaHa: 0.001, dryFlowLps: 2.30}   # the villages and camp sites on separate sewers
  control:
    strategy: predictive
    # The inlet's overflow is for emergencies only. The weight is assumed.
    predictive: {waters: {emergency: {weight: 3}}}

rainGenerator: {}
