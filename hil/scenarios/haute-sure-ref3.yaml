# Regneri's static reference Ref3: equal shares of 12,500 m³/d, the most that the thesis found the settlers to bear.
kind: scenario
version: 1
basedOn: haute-sure

network:
  tanks:
    BAS: {staticOpening: 0.0407, autonomousCeilingLps: 4.59}
    BAU: {staticOpening: 0.3183, autonomousCeilingLps: 3.11}
    BAV: {staticOpening: 0.0407, autonomousCeilingLps: 5.93}
    BOE: {staticOpening: 0.0548, autonomousCeilingLps: 5.70}
    BUE: {staticOpening: 0.0408, autonomousCeilingLps: 4.45}
    BUU: {staticOpening: 0.1698, autonomousCeilingLps: 0.15}
    DAH: {staticOpening: 0.5093, autonomousCeilingLps: 4.52}
    ESC: {staticOpening: 0.0153, autonomousCeilingLps: 4.15}
    ESD: {staticOpening: 0.1587, autonomousCeilingLps: 15.26}
    FLE: {staticOpening: 0.0407, autonomousCeilingLps: 0.52}
    GOE: {staticOpening: 0.0366, autonomousCeilingLps: 8.45}
    HEI: {staticOpening: 0.1587, autonomousCeilingLps: 10.11}
    HEG: {staticOpening: 0.1587, autonomousCeilingLps: 2.22}
    HIE: {staticOpening: 0.1587, autonomousCeilingLps: 1.11}
    INB: {staticOpening: 0.1715, autonomousCeilingLps: 4.97}
    KAU: {staticOpening: 0.0408, autonomousCeilingLps: 10.38}
    KUB: {staticOpening: 0.0796, autonomousCeilingLps: 4.07}
    LIE: {staticOpening: 0.0407, autonomousCeilingLps: 5.93}
    MEC: {staticOpening: 0.0520, autonomousCeilingLps: 2.96}
    NOC: {staticOpening: 0.4244, autonomousCeilingLps: 3.11}
    NOR: {staticOpening: 0.3396, autonomousCeilingLps: 3.85}
    NOT: {staticOpening: 0.0485, autonomousCeilingLps: 14.04}
    RIN: {staticOpening: 0.0943, autonomousCeilingLps: 1.40}
    TAD: {staticOpening: 0.0476, autonomousCeilingLps: 1.26}
    inlet: {outlet: {openFlowLps: 144.68}}
  control: {strategy: none}
siteDefaults: {strategy: static}
