# The catchment and sewer benchmark of Saagi et al. (2016): 540 ha and 80,000 people, draining to a plant and a river.
# Areas, people, volumes, depths, ST4's threshold and the plant's limit are the paper's.
kind: scenario
version: 1

network:
  id: bsm-sewer
  plantLimitLps: 694.4
  # Assumed: the topology, the travel times, the weirs, ST4's pump, and throttles of five times the dry flow.
  tanks:
    ST1: {drainsTo: ST4, travelS: 600, depthM: 5, volumeM3: 5500, outlet: {type: throttle, openFlowLps: 190}, weir: &weir {lengthM: 10, coefficient: 1.77}}
    ST2: {drainsTo: ST4, travelS: 600, depthM: 5, volumeM3: 1000, outlet: {type: throttle, openFlowLps: 190}, weir: *weir}
    ST3: {drainsTo: ST4, travelS: 600, depthM: 5, volumeM3: 2000, outlet: {type: throttle, openFlowLps: 40}, weir: *weir}
    ST4: {drainsTo: ST6, travelS: 600, depthM: 5, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 46}, weir: *weir, bypassLps: 520.8}
    ST6: {drainsTo: plant, depthM: 5, volumeM3: 15000, outlet: {type: throttle, openFlowLps: 1067}, weir: *weir, gauge: RG}
  # Deduced from the paper's volumes: half of each area runs off. The dry flows are what the controllers expect.
  catchments:
    SC1: {drainsTo: ST1, gauge: RG, areaHa: 49.5, dryFlowLps: 38}
    SC2: {drainsTo: ST2, gauge: RG, areaHa: 10.5, dryFlowLps: 38}
    SC3: {drainsTo: ST3, gauge: RG, areaHa: 14.5, dryFlowLps: 8}
    SC4: {drainsTo: ST4, gauge: RG, areaHa: 35.5, dryFlowLps: 24}
    SC5: {drainsTo: ST6, gauge: RG, areaHa: 35.5, dryFlowLps: 21}
    SC6: {drainsTo: ST6, gauge: RG, areaHa: 124.5, dryFlowLps: 95}
  control: {strategy: none}

siteDefaults: {strategy: static}
sites:
  ST4:
    pumps: {dryRunLevelM: 0.05, stages: [{startLevelM: 0.2, stopLevelM: 0.1}]}

# Assumed: one reservoir for each km of sewer, at 1 km for 15 ha. The loads are those of the BSM2 influent generator.
catchments:
  SC1:
    people: 15920
    perviousHa: 49.5
    groundwaterLps: 15.1
    reservoirs: 7
    sedimentMaxKg: 990
    noisePercent: 10
  SC2:
    people: 3920
    perviousHa: 10.5
    groundwaterLps: 3.2
    reservoirs: 1
    sedimentMaxKg: 210
    noisePercent: 10
    industry: {flowLps: 28.94, solubleCodKgPerDay: 386.24, particulateCodKgPerDay: 2301.8, ammoniumKgPerDay: 52.06, organicNitrogenKgPerDay: 57.27}
  SC3:
    people: 2960
    perviousHa: 14.5
    groundwaterLps: 4.4
    reservoirs: 2
    sedimentMaxKg: 290
    noisePercent: 10
  SC4:
    people: 9600
    perviousHa: 35.5
    groundwaterLps: 10.8
    reservoirs: 5
    sedimentMaxKg: 710
    noisePercent: 10
  SC5:
    people: 7840
    perviousHa: 35.5
    groundwaterLps: 10.8
    reservoirs: 5
    sedimentMaxKg: 710
    noisePercent: 10
    separate: true
    stormTank: {volumeM3: 4000, outflowLps: 105}   # the throttle is assumed, like the others
  SC6:
    people: 39760
    perviousHa: 124.5
    groundwaterLps: 37.9
    reservoirs: 17
    sedimentMaxKg: 2490
    noisePercent: 10

tanks:
  ST4: {weirAt: inlet}

# Assumed: a water line of about BSM2's size, without digestion.
plant:
  primaryRemovalPercent: 47
  reactors:
    - {volumeM3: 1500}
    - {volumeM3: 1500}
    - {volumeM3: 3000, klaPerDay: 240, oxygenSetPointMgL: 2}
    - {volumeM3: 3000, klaPerDay: 240, oxygenSetPointMgL: 2}
    - {volumeM3: 3000, klaPerDay: 120, oxygenSetPointMgL: 1}
  internalRecycleLps: 717
  returnSludgeLps: 239
  wasteSludgeLps: 3.5

# Assumed throughout: a slow lowland river.
river:
  flowLps: 1000
  reaches:
    town: {lengthM: 3000, tanks: 2, bedWidthM: 6, ratingFactor: 2.5, sillM: 0.3}
    outskirts: {lengthM: 6000, tanks: 3, bedWidthM: 6, ratingFactor: 2.5, sillM: 0.3, receives: ST6 plant}
    meadows: {lengthM: 21000, tanks: 5, bedWidthM: 8, ratingFactor: 2.5, sillM: 0.5}

temperatureSwingC: 5

# The paper's figures are not published. These are fitted to the 759 mm of 2010 at Dahl, in Luxembourg.
rainGenerator:
  wetAfterDry: [0.00559, 0.00881, 0.00472, 0.00336, 0.0048, 0.00336, 0.0102, 0.00728, 0.00619, 0.0078, 0.00982, 0.0111]
  dryAfterWet: [0.249, 0.247, 0.297, 0.344, 0.217, 0.383, 0.414, 0.219, 0.222, 0.3, 0.212, 0.234]
  shape: 0.342
  scaleMmPerHour: 2.85
  pausePercent: 75.6
  wetAfterPause: 0.203
  persistence: 0.722

modelStepS: 60
