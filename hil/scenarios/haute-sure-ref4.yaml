# Regneri's static reference Ref4: equal shares of 8,490 m³/d, the mean that the thesis's controller admitted in its average month.
kind: scenario
version: 1
basedOn: haute-sure

network:
  tanks:
    BAS: {staticOpening: 0.0273, autonomousCeilingLps: 3.08}
    BAU: {staticOpening: 0.2132, autonomousCeilingLps: 2.08}
    BAV: {staticOpening: 0.0273, autonomousCeilingLps: 3.97}
    BOE: {staticOpening: 0.0367, autonomousCeilingLps: 3.82}
    BUE: {staticOpening: 0.0273, autonomousCeilingLps: 2.98}
    BUU: {staticOpening: 0.1137, autonomousCeilingLps: 0.10}
    DAH: {staticOpening: 0.3412, autonomousCeilingLps: 3.03}
    ESC: {staticOpening: 0.0103, autonomousCeilingLps: 2.78}
    ESD: {staticOpening: 0.1063, autonomousCeilingLps: 10.22}
    FLE: {staticOpening: 0.0273, autonomousCeilingLps: 0.35}
    GOE: {staticOpening: 0.0245, autonomousCeilingLps: 5.66}
    HEI: {staticOpening: 0.1063, autonomousCeilingLps: 6.77}
    HEG: {staticOpening: 0.1063, autonomousCeilingLps: 1.49}
    HIE: {staticOpening: 0.1063, autonomousCeilingLps: 0.74}
    INB: {staticOpening: 0.1149, autonomousCeilingLps: 3.33}
    KAU: {staticOpening: 0.0273, autonomousCeilingLps: 6.95}
    KUB: {staticOpening: 0.0533, autonomousCeilingLps: 2.73}
    LIE: {staticOpening: 0.0273, autonomousCeilingLps: 3.97}
    MEC: {staticOpening: 0.0348, autonomousCeilingLps: 1.99}
    NOC: {staticOpening: 0.2843, autonomousCeilingLps: 2.08}
    NOR: {staticOpening: 0.2274, autonomousCeilingLps: 2.58}
    NOT: {staticOpening: 0.0325, autonomousCeilingLps: 9.40}
    RIN: {staticOpening: 0.0632, autonomousCeilingLps: 0.94}
    TAD: {staticOpening: 0.0319, autonomousCeilingLps: 0.84}
    inlet: {outlet: {openFlowLps: 98.26}}
  control: {strategy: none}
siteDefaults: {strategy: static}
