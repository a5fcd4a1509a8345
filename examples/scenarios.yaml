# One run gives a failure probability, what-ifs, a response curve and sensitivities.
# As written, the probability is Φ(−4) = 3.167e-5, and its derivative in load.mean is 2.677e-6.
problem: model/probability
variables:
  strength: { dist: normal, mean: 500, sd: 30 }
  load: { dist: normal, mean: 300, sd: 40 }
event: strength < load
scenarios:
  tighter: { strength: { sd: 25 } }
  skewed: { load: { dist: gamma, shape: 56.25, rate: 0.1875 } }
sweep:
  load.mean: { from: 260, to: 340, points: 5 }
derivatives: [load.mean, strength.sd]
efficiency:
  design-point: { variables: { strength: { mean: 428 }, load: { mean: 428 } } }
