# Saagi's case C1: ST6 holds back what the plant would bypass, while it has room.
kind: scenario
version: 1
basedOn: bsm-sewer
network: {id: bsm-sewer-c1}

sites:
  ST6:
    strategy: rules
    rules: bsm-sewer-c1.rules
