kind: calibration
version: 1
scenario: astlingen
strategy: static
generations: 100
chains: 8
seed: 2
parameters:
  - {key: network.tanks.*.volumeM3, factors: [0.7, 1.3]}
  - {key: network.catchments.SC04.areaHa, range: [4, 9]}
periods:
  totals:
    overflowErrorPercent: 10
    locations: {T4: {overflowM3: 100}}
  levels:
    heldOut: true
    from: 2024-06-01
    to: 2024-06-02
    warmUpDays: 0
    series:
      - {figure: T4.levelM, file: calibration-levels.csv, column: levelM, factor: 1, offset: 0, independentS: 600}
