# The town of the Nancy study without stormwater treatment: what the plant cannot take is bypassed. The study feeds
# its plant with BSM2's influent. Assumed instead: the town of bsm-sewer as one catchment, behind a tank of 8,000 m³.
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
    town: {drainsTo: sewer, gauge: RG, areaHa: 235, dryFlowLps: 224}
  control: {strategy: none}

siteDefaults: {strategy: static}

catchments:
  town:
    people: 80000
    perviousHa: 270
    groundwaterLps: 82
    reservoirs: 17
    sedimentMaxKg: 5400
    noisePercent: 10
    industry: {flowLps: 28.94, solubleCodKgPerDay: 386.24, particulateCodKgPerDay: 2301.8, ammoniumKgPerDay: 52.06, organicNitrogenKgPerDay: 57.27}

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
    outskirts: {lengthM: 6000, tanks: 3, bedWidthM: 6, ratingFactor: 2.5, sillM: 0.3, receives: weir plant}
    meadows: {lengthM: 21000, tanks: 5, bedWidthM: 8, ratingFactor: 2.5, sillM: 0.5}

temperatureSwingC: 5

# Assumed: the paper's probabilities are not published. These give 733 mm a year on average.
rainGenerator: {wetAfterDry: [0.0075], dryAfterWet: [0.1], shape: 0.6, scaleMmPerHour: 2}

modelStepS: 60
