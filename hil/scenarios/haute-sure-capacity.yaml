# Haute-Sûre with the plant under control too: in wet weather the coordinator chooses its inflow and its oxygen.
kind: scenario
version: 1
basedOn: haute-sure

network:
  tanks:
    # The interceptor carries 21,313 m³/d. Alone, the inlet passes the plant's design flow.
    inlet: {controlled: true, outlet: {openFlowLps: 246.68}, staticOpening: 0.5011, autonomousCeilingLps: 123.61}
  control:
    plant:
      capacity:
        flowMinLps: 83.33   # Ref1
        flowMaxLps: 246.68
        # The design flow already brings the solids near their limit, so by default the plant would admit less than it.
        goals: {effluentSolids: {points: [0.92, 1.2]}}
        # The model errs on the unsafe side: its reactor, its blowers and its sludge's settling are 20 % too good.
        model:
          reactors:
            - {volumeM3: 6744, klaPerDay: 144, oxygenSetPointMgL: 0.7}
          internalRecycleLps: 0
          returnSludgeLps: 5
          dryReturnPercent: 100
          wetReturnPercent: 75
          wasteSludgeLps: 1.3   # a sludge age of 25 days
          settlerAreaM2: 539.4
          settlerDepthM: 3
          settlingPercent: 56.4
          primaryRemovalPercent: 10
          wetAboveLps: 45
          dryAeration: {onS: 3600, offS: 3600, oxygenMgL: 1.5}
          limits: {tssMgL: 30, codMgL: 75, bod5MgL: 15, nitrogenMgL: 15, ammoniumMgL: 3}

sites:
  inlet:
    aeration: {oxygenMgL: 0.7, minMgL: 0.3, maxMgL: 4}
    inputs: {reactorOxygen: {}, reactorAmmonium: {}, reactorNitrate: {}, reactorSolids: {}, effluentSolids: {}, reactorTemperature: {}}
