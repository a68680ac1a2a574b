# The town of the Nancy study without stormwater treatment: what the plant cannot take is bypassed. The study feeds
# its plant with BSM2's influent. This town stands in for that file. It has the people, industry, groundwater and first
# flush of BSM2's influent generator, whose streets are clean and which sends a quarter of the rain through the soil.
# Its area brings the mean flow, with seed 1, to the file's 20,650 m³/d. The sewer's 8,000 m³ are assumed.
kind: scenario
version: 1

network:
  id: nancy-untreated
  plantLimitLps: 694.4
  tanks:
    sewer: {drainsTo: weir, depthM: 5, volumeM3: 8000, outlet: {openFlowLps: 4000}, controlled: false}
  overflows:
    weir: {drainsTo: plant, passOnLps: 694.4}
  catchments:
    town: {drainsTo: sewer, gauge: RG, areaHa: 78.5, dryFlowLps: 224}
  control: {strategy: none}

siteDefaults: {strategy: static}

catchments:
  town:
    people: 80000
    person: {organicNitrogenG: 7.93}   # brings the TKN to the file's mean of 1,139 kg/d
    dailySwingPercent: 46              # assumed: as the loads of BSM1's dry influent
    perviousHa: 26
    buildUpKgPerHaDay: 0
    groundwaterLps: 82
    reservoirs: 17
    sedimentMaxKg: 1333                # the generator's 1,000 kg of solids
    flushFlowLps: 810
    noisePercent: 10
    industry: {flowLps: 28.94, solubleCodKgPerDay: 386.24, particulateCodKgPerDay: 2301.8, ammoniumKgPerDay: 52.06, organicNitrogenKgPerDay: 57.27}

# BSM2's water line in open loop. The liquor is that of its digester at steady state, after dewatering.
plant:
  primaryRemovalPercent: 47
  reactors:
    - {volumeM3: 1500}
    - {volumeM3: 1500}
    - {volumeM3: 3000, klaPerDay: 120}
    - {volumeM3: 3000, klaPerDay: 120}
    - {volumeM3: 3000, klaPerDay: 60}
  internalRecycleLps: 717
  returnSludgeLps: 239
  wasteSludgeLps: 3.47
  carbonKgPerDay: 800
  returnLiquor: {flowLps: 1.955, solubleCodKgPerDay: 65.8, particulateCodKgPerDay: 73, ammoniumKgPerDay: 243.7, organicNitrogenKgPerDay: 4.3}

# Assumed throughout: a slow lowland river.
river:
  flowLps: 1000
  reaches:
    town: {lengthM: 3000, tanks: 2, bedWidthM: 6, ratingFactor: 2.5, sillM: 0.3}
    outskirts: {lengthM: 6000, tanks: 3, bedWidthM: 6, ratingFactor: 2.5, sillM: 0.3, receives: weir plant}
    meadows: {lengthM: 21000, tanks: 5, bedWidthM: 8, ratingFactor: 2.5, sillM: 0.5}

temperatureSwingC: 5

# The rain of bsm-sewer.
rainGenerator:
  wetAfterDry: [0.00559, 0.00881, 0.00472, 0.00336, 0.0048, 0.00336, 0.0102, 0.00728, 0.00619, 0.0078, 0.00982, 0.0111]
  dryAfterWet: [0.249, 0.247, 0.297, 0.344, 0.217, 0.383, 0.414, 0.219, 0.222, 0.3, 0.212, 0.234]
  shape: 0.342
  scaleMmPerHour: 2.85
  pausePercent: 75.6
  wetAfterPause: 0.203
  persistence: 0.722

modelStepS: 60
