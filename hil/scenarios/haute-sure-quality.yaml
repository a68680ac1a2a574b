# Haute-Sûre under pollution-based control: the COD that spills counts for more than the water.
# All twelve goals are pursued. With --strategy predictive, the planner minimises the load instead.
kind: scenario
version: 1
basedOn: haute-sure

network:
  control:
    # The soft sensor starts from its defaults, and learns from the probes at the plant's inlet. No other tank has any.
    sewage: {washOff: {}}
    predictive: {objective: load}
    fuzzyPredictive:
      goals:
        overflowVolume: {weight: 3}
        overflowCod: {weight: 100}
        overflowTkn: {weight: 10}
        emptying: {weight: 0.3}
        evenFilling: {weight: 0.1}   # an even filling would keep strong sewage waiting
        plantCod: {weight: 0.1}
        plantTkn: {weight: 0.1}

sites:
  inlet: {inputs: {cod: {}, ammonium: {}}}
