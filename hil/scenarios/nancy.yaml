# The same town with in-line stormwater treatment. The study's works serve 40,000 people and its plant 100,000, so
# the works' flows and volumes are 2.5 times the study's. The intake chamber and the flocculator's volume are assumed.
kind: scenario
version: 1
basedOn: nancy-untreated

network:
  id: nancy
  tanks:
    intake: {drainsTo: plant, depthM: 3, volumeM3: 1500, outlet: {type: throttle, openFlowLps: 7500}, gauge: RG}
  overflows:
    weir: {passOnLps: 375}

sites:
  intake:
    strategy: rules
    rules: |
      [OPTIONS]
      RULE_MEANING TANKEDGE
      [CONTROLS]
      ; The sewer runs on for hours after the rain. A full chamber is let through in any weather.
      RULE take-stormwater
      IF GAGE THIS 6HR_PRECIP > 0
      OR NODE THIS DEPTH > 2.5
      THEN OUTLET THIS SETTING = 1
      ELSE OUTLET THIS SETTING = 0

stormwaterWorks: {diversion: weir, intake: intake, sandTrapM3: 3150, flocculatorM3: 1250, settlerM3: 9800}

river:
  reaches:
    outskirts: {receives: intake works plant}
