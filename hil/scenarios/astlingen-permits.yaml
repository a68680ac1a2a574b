# Astlingen, set up to spill as seldom as it can. The permits are assumed: each tank passes forward what its fixed
# throttle passes today, and always lets a few litres a second through, so that no sewage stands.
kind: scenario
version: 1
basedOn: astlingen

network:
  id: astlingen-permits
  tanks:
    T2: {permit: {passForwardLps: 33, flowMinLps: 6, emptyWithinHours: 48}}
    T3: {permit: {passForwardLps: 123, flowMinLps: 8, emptyWithinHours: 48}}
    T4: {permit: {passForwardLps: 28, flowMinLps: 4, emptyWithinHours: 48}}
    T6: {permit: {passForwardLps: 75, flowMinLps: 8, emptyWithinHours: 48}}
  control:
    predictive: {objective: spills, moveCost: 0.04}

siteDefaults: {valve: {deadBand: 0.08}}
