# The 24 tanks around the Haute-Sûre lake in Luxembourg and their treatment plant, from Regneri's thesis (TU Graz, 2014).
# Volumes are the thesis's plus its 25 % for backwater, and each area is the 85 % of the paved one that runs off.
# The fixed openings give each tank an equal share of the plant's design flow (Ref2), after infiltration and the separate
# sewers' summer flow. The ceilings share the same flow by area.
# Assumed: all depths, the inlet tank's volume, which gauge serves which tank, dispersion, the spread of the rain, 150 L a
# day for each person, the temperatures, the blowers and their cycle, and that both lanes run all year.
kind: scenario
version: 1

network:
  id: haute-sure
  tanks:
    BAS: {drainsTo: inlet, depthM: 3, travelS: 6240, infiltrationPercent: 15, volumeM3: 281.25, outlet: {type: throttle, openFlowLps: 125.0}, staticOpening: 0.0346, autonomousCeilingLps: 3.91, gauge: RG1}
    BAU: {drainsTo: inlet, depthM: 3, travelS: 6900, infiltrationPercent: 15, volumeM3: 150, outlet: {type: throttle, openFlowLps: 16.0}, staticOpening: 0.2706, autonomousCeilingLps: 2.65, gauge: RG1}
    BAV: {drainsTo: inlet, depthM: 3, travelS: 5580, infiltrationPercent: 15, volumeM3: 127.5, outlet: {type: throttle, openFlowLps: 125.0}, staticOpening: 0.0346, autonomousCeilingLps: 5.04, gauge: RG2}
    BOE: {drainsTo: inlet, depthM: 3, travelS: 6420, infiltrationPercent: 15, volumeM3: 125, outlet: {type: throttle, openFlowLps: 93.0}, staticOpening: 0.0466, autonomousCeilingLps: 4.85, gauge: RG1}
    BUE: {drainsTo: inlet, depthM: 3, travelS: 2520, infiltrationPercent: 15, volumeM3: 112.5, outlet: {type: throttle, openFlowLps: 124.8}, staticOpening: 0.0347, autonomousCeilingLps: 3.78, gauge: RG3}
    BUU: {drainsTo: inlet, depthM: 3, travelS: 2640, infiltrationPercent: 15, volumeM3: 1.25, outlet: {type: throttle, openFlowLps: 30.0}, staticOpening: 0.1443, autonomousCeilingLps: 0.13, gauge: RG2}
    DAH: {drainsTo: inlet, depthM: 3, travelS: 4140, infiltrationPercent: 15, volumeM3: 337.5, outlet: {type: throttle, openFlowLps: 10.0}, staticOpening: 0.4330, autonomousCeilingLps: 3.84, gauge: RG3}
    ESC: {drainsTo: inlet, depthM: 3, travelS: 1320, infiltrationPercent: 15, volumeM3: 118.75, outlet: {type: throttle, openFlowLps: 332.0}, staticOpening: 0.0130, autonomousCeilingLps: 3.53, gauge: RG4}
    ESD: {drainsTo: inlet, depthM: 3, travelS: 1440, infiltrationPercent: 15, volumeM3: 412.5, outlet: {type: throttle, openFlowLps: 32.1}, staticOpening: 0.1349, autonomousCeilingLps: 12.97, gauge: RG4}
    FLE: {drainsTo: inlet, depthM: 3, travelS: 6300, infiltrationPercent: 15, volumeM3: 40, outlet: {type: throttle, openFlowLps: 125.0}, staticOpening: 0.0346, autonomousCeilingLps: 0.44, gauge: RG1}
    GOE: {drainsTo: inlet, depthM: 3, travelS: 1860, infiltrationPercent: 15, volumeM3: 237.5, outlet: {type: throttle, openFlowLps: 139.1}, staticOpening: 0.0311, autonomousCeilingLps: 7.18, gauge: RG3}
    HEI: {drainsTo: inlet, depthM: 3, travelS: 1080, infiltrationPercent: 15, volumeM3: 275, outlet: {type: throttle, openFlowLps: 32.1}, staticOpening: 0.1349, autonomousCeilingLps: 8.60, gauge: RG4}
    HEG: {drainsTo: inlet, depthM: 3, travelS: 600, infiltrationPercent: 15, volumeM3: 32.5, outlet: {type: throttle, openFlowLps: 32.1}, staticOpening: 0.1349, autonomousCeilingLps: 1.89, gauge: RG4}
    HIE: {drainsTo: inlet, depthM: 3, travelS: 1980, infiltrationPercent: 15, volumeM3: 25, outlet: {type: throttle, openFlowLps: 32.1}, staticOpening: 0.1349, autonomousCeilingLps: 0.94, gauge: RG4}
    INB: {drainsTo: inlet, depthM: 3, travelS: 2460, infiltrationPercent: 15, volumeM3: 112.5, outlet: {type: throttle, openFlowLps: 29.7}, staticOpening: 0.1458, autonomousCeilingLps: 4.22, gauge: RG2}
    KAU: {drainsTo: inlet, depthM: 3, travelS: 3660, infiltrationPercent: 15, volumeM3: 225, outlet: {type: throttle, openFlowLps: 124.8}, staticOpening: 0.0347, autonomousCeilingLps: 8.82, gauge: RG2}
    KUB: {drainsTo: inlet, depthM: 3, travelS: 2160, infiltrationPercent: 15, volumeM3: 87.5, outlet: {type: throttle, openFlowLps: 64.0}, staticOpening: 0.0677, autonomousCeilingLps: 3.46, gauge: RG4}
    LIE: {drainsTo: inlet, depthM: 3, travelS: 5100, infiltrationPercent: 15, volumeM3: 187.5, outlet: {type: throttle, openFlowLps: 125.0}, staticOpening: 0.0346, autonomousCeilingLps: 5.04, gauge: RG2}
    MEC: {drainsTo: inlet, depthM: 3, travelS: 4140, infiltrationPercent: 15, volumeM3: 63.75, outlet: {type: throttle, openFlowLps: 98.0}, staticOpening: 0.0442, autonomousCeilingLps: 2.52, gauge: RG2}
    NOC: {drainsTo: inlet, depthM: 3, travelS: 3900, infiltrationPercent: 15, volumeM3: 207.5, outlet: {type: throttle, openFlowLps: 12.0}, staticOpening: 0.3608, autonomousCeilingLps: 2.65, gauge: RG3}
    NOR: {drainsTo: inlet, depthM: 3, travelS: 4020, infiltrationPercent: 15, volumeM3: 196.25, outlet: {type: throttle, openFlowLps: 15.0}, staticOpening: 0.2887, autonomousCeilingLps: 3.28, gauge: RG3}
    NOT: {drainsTo: inlet, depthM: 3, travelS: 4380, infiltrationPercent: 15, volumeM3: 302.5, outlet: {type: throttle, openFlowLps: 105.0}, staticOpening: 0.0412, autonomousCeilingLps: 11.93, gauge: RG2}
    RIN: {drainsTo: inlet, depthM: 3, travelS: 1080, infiltrationPercent: 15, volumeM3: 125, outlet: {type: throttle, openFlowLps: 54.0}, staticOpening: 0.0802, autonomousCeilingLps: 1.19, gauge: RG3}
    TAD: {drainsTo: inlet, depthM: 3, travelS: 1020, infiltrationPercent: 15, volumeM3: 125, outlet: {type: throttle, openFlowLps: 107.1}, staticOpening: 0.0404, autonomousCeilingLps: 1.07, gauge: RG3}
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
    strategy: fuzzy-predictive
    plant: {inlet: inlet, codKgPerDay: 1440, tknKgPerDay: 132}   # 12,000 people at 120 and 11 g a day
    runoffLosses: {wettingMm: 0.7, depressionMm: 1.8, startPercent: 30}
    # Assumed for villages, whose sewers dilute and recover within the hour.
    sewage:
      ammonium: {largeDilution: 0.99, mediumDilution: 0.99, largeOnsetS: 600, mediumOnsetS: 600, recoveryMgLPerSecond: 0.01}
      cod: {largeDilution: 0.95, mediumDilution: 0.97, largeOnsetS: 1200, mediumOnsetS: 1200, recoveryMgLPerSecond: 0.2}
    # The inlet's overflow is for emergencies only. The weight is assumed.
    predictive: {waters: {emergency: {weight: 3}}}

dispersionPercent: 15
rainGenerator: {spreadPercent: 30}
temperatureC: 13
temperatureSwingC: 5

catchmentDefaults:
  losses: {wettingMm: 0.7, depressionMm: 1.8, startPercent: 29.4, spreadPercent: 40}   # 25 of the 85 %
  buildUpKgPerHaDay: 1.2   # to a ceiling of 8 kg/ha
  decayPerDay: 0.15
  washOffPerMm: 0.01
  washOffExponent: 4.5
catchments:
  BAS: {people: 390, summerPeople: 599}
  BAU: {people: 364, summerPeople: 532}
  BAV: {people: 210, summerPeople: 285}
  BOE: {people: 364, summerPeople: 822}
  BUE: {people: 164, summerPeople: 289}
  BUU: {people: 8, summerPeople: 18}
  DAH: {people: 423, summerPeople: 460}
  ESC: {people: 435, summerPeople: 803}
  ESD: {people: 640, summerPeople: 940}
  FLE: {people: 59, summerPeople: 89}
  GOE: {people: 428, summerPeople: 752}
  HEI: {people: 628, summerPeople: 676}
  HEG: {people: 113, summerPeople: 189}
  HIE: {people: 48, summerPeople: 48}
  INB: {people: 312, summerPeople: 667}
  KAU: {people: 251, summerPeople: 400}
  KUB: {people: 126, summerPeople: 156}
  LIE: {people: 140, summerPeople: 451}
  MEC: {people: 110, summerPeople: 163}
  NOC: {people: 397, summerPeople: 422}
  NOR: {people: 244, summerPeople: 260}
  NOT: {people: 399, summerPeople: 467}
  RIN: {people: 58, summerPeople: 88}
  TAD: {people: 83, summerPeople: 104}
  separate: {people: 293, summerPeople: 2362}

# Two equal lanes, each an oxidation ditch and a settler, are one lane of twice the size.
plant:
  reactors:
    - {volumeM3: 5620, klaPerDay: 120, oxygenSetPointMgL: 0.7}
  internalRecycleLps: 0
  returnSludgeLps: 5
  dryReturnPercent: 100
  wetReturnPercent: 75
  wasteSludgeLps: 1.3   # a sludge age of 25 days
  settlerAreaM2: 539.4
  settlerDepthM: 3
  settlingPercent: 47   # the solids reach their limit near 12,500 m³/d, as the thesis found
  primaryRemovalPercent: 10
  wetAboveLps: 45
  dryAeration: {onS: 3600, offS: 3600, oxygenMgL: 1.5}
  limits: {tssMgL: 30, codMgL: 75, bod5MgL: 15, nitrogenMgL: 15, ammoniumMgL: 3}
