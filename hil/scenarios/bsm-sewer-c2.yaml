# The throttles of Saagi's case C2: three tanks hold water back while they have room. bsm-sewer-c2-gate adds ST4's threshold.
kind: scenario
version: 1
basedOn: bsm-sewer

network:
  id: bsm-sewer-c2

sites:
  ST2: &throttled
    strategy: rules
    rules: bsm-sewer-c2.rules
  ST3: *throttled
  ST6: *throttled
