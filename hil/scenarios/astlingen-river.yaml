# Control by the river's state. The sewer is Astlingen's; everything in this file is assumed.
kind: scenario
version: 1
basedOn: astlingen

network:
  id: astlingen-river
  # Unlike in the benchmark, the last tank spills into the creek, and all else into the river. So the tanks above it can
  # spare the creek, at the price of spilling more themselves.
  tanks:
    T1: {spillsTo: creek}
    T6: {spillsTo: river}
  overflows:
    CSO7: {spillsTo: river}
    CSO9: {spillsTo: river}
  control:
    predictive:
      waters:
        creek: {weight: 3, measuredAt: T1, byFlowLps: [[100, 10], [400, 1]]}

sites:
  T1: {inputs: {riverFlow: {}, riverOxygen: {}}}

# BSM1's plant.
plant: {}

# The creek has 90 L/s in August and 510 in February, whatever the rain. It ends in a river of 5 m³/s.
river:
  flowLps: 300
  flowSwingPercent: 70
  reaches:
    creek: {lengthM: 3000, tanks: 3, bedWidthM: 2, ratingFactor: 1.5, sillM: 0.15}
    river:
      lengthM: 15000
      tanks: 5
      bedWidthM: 12
      ratingFactor: 8
      sillM: 0.4
      sideFlowLps: 5000
      receives: T2 T3 T4 T5 T6 CSO7 CSO8 CSO9 CSO10 plant

temperatureSwingC: 5

# Assumed: 733 mm a year on average.
rainGenerator: {wetAfterDry: [0.0075], dryAfterWet: [0.1], shape: 0.6, scaleMmPerHour: 2}
