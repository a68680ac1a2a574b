# Haute-Sûre with all twelve goals pursued: the pollution that spills counts for more than the water.
kind: scenario
version: 1
basedOn: haute-sure

network:
  control:
    fuzzyPredictive:
      goals:
        overflowVolume: {weight: 15}
        overflowCod: {weight: 40}
        overflowTkn: {weight: 10}
        plantCod: {weight: 0.1}
        plantTkn: {weight: 0.1}
