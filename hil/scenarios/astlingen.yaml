# Astlingen, the DWA's benchmark network for sewer control (Schütze et al. 2018), with the
# figures of its SWMM form (Sun et al. 2020). Volumes include the backwater in the inlet pipes.
kind: scenario
version: 1

network:
  id: astlingen
  tanks:
    T1:
      drainsTo: plant
      depthM: 5
      volumeM3: 1548
      outlet: {id: V1, openFlowLps: 270.6}
      controlled: false
      gauge: RG4
    T2:
      drainsTo: T1
      travelS: 300
      depthM: 5
      volumeM3: 1948
      outlet: {id: V2, openFlowLps: 140}
      staticOpening: 0.2366
      gauge: RG3
    T3:
      drainsTo: T1
      travelS: 300
      depthM: 5
      volumeM3: 4382
      outlet: {id: V3, openFlowLps: 189.6}
      staticOpening: 0.6508
      gauge: RG1
    T4:
      drainsTo: T1
      travelS: 300
      depthM: 5
      volumeM3: 869
      outlet: {id: V4, openFlowLps: 79.6}
      staticOpening: 0.3523
      gauge: RG3
    T5:
      drainsTo: T1
      travelS: 300
      depthM: 5
      volumeM3: 1001
      outlet: {id: V5, openFlowLps: 39.2}
      controlled: false
      gauge: RG4
    T6:
      drainsTo: T3
      travelS: 300
      spillsTo: creek
      depthM: 5
      volumeM3: 1452
      outlet: {id: V6, openFlowLps: 175}
      staticOpening: 0.4303
      gauge: RG2

  overflows:
    CSO7: {drainsTo: T4, passOnLps: 72, spillsTo: creek}
    CSO8: {drainsTo: T3, passOnLps: 486}
    CSO9: {drainsTo: T6, passOnLps: 127, spillsTo: creek}
    CSO10: {drainsTo: T1, passOnLps: 202}

  patterns:
    homes: [0.2, 0.2, 0.2, 0.3, 0.6, 0.9, 1.1, 1.3, 1.3, 1.4, 1.6, 1.8,
            2.0, 1.8, 1.4, 1.2, 1.1, 1.1, 1.1, 1.2, 1.0, 0.7, 0.3, 0.2]
    trade: [0, 0, 0, 0, 0, 0, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 0, 0, 0, 0, 0, 0]

  catchments:
    SC01: {drainsTo: T1, gauge: RG4, areaHa: 33, widthM: 2400, slopePercent: 0.8, roughness: 0.009, dryFlowLps: 12.51, pattern: homes}
    SC02: {drainsTo: T2, gauge: RG3, areaHa: 22.75, widthM: 1500, slopePercent: 0.8, roughness: 0.009, dryFlowLps: 10.56, pattern: homes}
    SC03: {drainsTo: T3, gauge: RG1, areaHa: 18, widthM: 2000, slopePercent: 0.5, roughness: 0.007, dryFlowLps: 8.71, pattern: homes}
    SC04: {drainsTo: T4, gauge: RG3, areaHa: 6.9, widthM: 200, slopePercent: 0.7, roughness: 0.009, dryFlowLps: 2.88, pattern: homes}
    SC05: {drainsTo: T5, gauge: RG4, areaHa: 15.6, widthM: 1000, slopePercent: 0.5, roughness: 0.007, dryFlowLps: 12.69, pattern: homes}
    SC06: {drainsTo: T6, gauge: RG2, areaHa: 32.55, widthM: 985, slopePercent: 0.5, roughness: 0.010, dryFlowLps: 21.26, pattern: homes}
    SC07: {drainsTo: CSO7, gauge: RG3, areaHa: 4.75, widthM: 360, slopePercent: 0.51, roughness: 0.020, dryFlowLps: 6.56, pattern: homes}
    SC08: {drainsTo: CSO8, gauge: RG1, areaHa: 28, widthM: 1950, slopePercent: 0.45, roughness: 0.010, dryFlowLps: 5.18, pattern: trade}
    SC09: {drainsTo: CSO9, gauge: RG2, areaHa: 6.9, widthM: 650, slopePercent: 0.4, roughness: 0.016, dryFlowLps: 4.43, pattern: homes}
    SC10: {drainsTo: CSO10, gauge: RG4, areaHa: 11.75, widthM: 650, slopePercent: 0.5, roughness: 0.008, dryFlowLps: 3.14, pattern: homes}

  control:
    strategy: predictive

# Without a link. Under constant-flow the tanks would fill T1 early, and spill more than fixed throttles in many small storms.
siteDefaults: {strategy: local-predictive}
