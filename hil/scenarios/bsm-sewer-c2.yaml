# Saagi's case C2: three tanks throttle while they have room. His change of ST4's threshold is left out, since a
# site has one outlet to move.
kind: scenario
version: 1
basedOn: bsm-sewer
network: {id: bsm-sewer-c2}

sites:
  ST2: &throttled
    strategy: rules
    rules: |
      RULE use-the-room
      IF NODE THIS DEPTH < 4
      THEN OUTLET THIS SETTING = 0.65
      ELSE OUTLET THIS SETTING = 1
  ST3: *throttled
  ST6: *throttled
