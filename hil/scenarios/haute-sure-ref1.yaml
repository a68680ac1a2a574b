# Regneri's static reference Ref1: equal shares of 7,200 m³/d, the least that ATV-A 198 proposes.
kind: scenario
version: 1
basedOn: haute-sure

network:
  tanks:
    BAS: {staticOpening: 0.0230, autonomousCeilingLps: 2.59}
    BAU: {staticOpening: 0.1794, autonomousCeilingLps: 1.75}
    BAV: {staticOpening: 0.0230, autonomousCeilingLps: 3.34}
    BOE: {staticOpening: 0.0309, autonomousCeilingLps: 3.21}
    BUE: {staticOpening: 0.0230, autonomousCeilingLps: 2.51}
    BUU: {staticOpening: 0.0957, autonomousCeilingLps: 0.08}
    DAH: {staticOpening: 0.2871, autonomousCeilingLps: 2.55}
    ESC: {staticOpening: 0.0086, autonomousCeilingLps: 2.34}
    ESD: {staticOpening: 0.0894, autonomousCeilingLps: 8.60}
    FLE: {staticOpening: 0.0230, autonomousCeilingLps: 0.29}
    GOE: {staticOpening: 0.0206, autonomousCeilingLps: 4.76}
    HEI: {staticOpening: 0.0894, autonomousCeilingLps: 5.70}
    HEG: {staticOpening: 0.0894, autonomousCeilingLps: 1.25}
    HIE: {staticOpening: 0.0894, autonomousCeilingLps: 0.62}
    INB: {staticOpening: 0.0967, autonomousCeilingLps: 2.80}
    KAU: {staticOpening: 0.0230, autonomousCeilingLps: 5.85}
    KUB: {staticOpening: 0.0449, autonomousCeilingLps: 2.29}
    LIE: {staticOpening: 0.0230, autonomousCeilingLps: 3.34}
    MEC: {staticOpening: 0.0293, autonomousCeilingLps: 1.67}
    NOC: {staticOpening: 0.2392, autonomousCeilingLps: 1.75}
    NOR: {staticOpening: 0.1914, autonomousCeilingLps: 2.17}
    NOT: {staticOpening: 0.0273, autonomousCeilingLps: 7.91}
    RIN: {staticOpening: 0.0532, autonomousCeilingLps: 0.79}
    TAD: {staticOpening: 0.0268, autonomousCeilingLps: 0.71}
    inlet: {outlet: {openFlowLps: 83.33}}
  control: {strategy: none}
siteDefaults: {strategy: static}
