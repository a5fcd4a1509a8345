# A Python program as the model: is run examples/own-code/command.yaml --allow-code --samples 2000
# Does a tank take over 900 s to drain? The time is lognormal, so the answer is Φ(−4.598) = 2.13e-6.
problem: model/probability
variables:
  level: { dist: lognormal, meanLog: 0, sdLog: 0.2 } # m
  area: { dist: lognormal, meanLog: 0, sdLog: 0.05 } # m²
  hole: { dist: lognormal, meanLog: -6.907755, sdLog: 0.1 } # m²
event: { command: [python3, tank.py], output: margin, seconds: 0.00005 }
# A pilot would start the program once for each of its small batches. A given proposal needs none.
proposal:
  method: given
  secondOpinion: false
  variables:
    level: { dist: lognormal, meanLog: 0.6, sdLog: 0.2 }
    area: { dist: lognormal, meanLog: 0.08, sdLog: 0.05 }
    hole: { dist: lognormal, meanLog: -7.2, sdLog: 0.1 }
