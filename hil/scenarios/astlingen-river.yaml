kind: scenario
version: 1
basedOn: astlingen
network:
  id: astlingen-river
plant: {}
river:
  flowLps: 300
  flowSwingPercent: 70
  reaches:
    creek: {lengthM: 3000, tanks: 3, bedWidthM: 2, ratingFactor: 1.5, sillM: 0.15}
    river: {lengthM: 15000, tanks: 5, bedWidthM: 12, ratingFactor: 8, sillM: 0.4, sideFlowLps: 5000, receives: T1 T2 T3 T4 T5 CSO8 CSO10 plant}
temperatureSwingC: 5
