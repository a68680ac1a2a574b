# Saagi's case C1: ST6 holds back what the plant would bypass, while it has room.
kind: scenario
version: 1
basedOn: bsm-sewer
network: {id: bsm-sewer-c1}

sites:
  ST6:
    strategy: rules
    rules: |
      [OPTIONS]
      RULE_MEANING TANKEDGE
      [CONTROLS]
      RULE spare-the-plant
      IF NODE THIS INFLOW > 0.6944
      AND NODE THIS DEPTH < 4
      THEN OUTLET THIS SETTING = 0.65
      ELSE OUTLET THIS SETTING = 1
