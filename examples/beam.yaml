# A beam in tension fails when its stress passes its strength. The probability is 0.0291982.
problem: model/probability
variables:
  strength: { dist: lognormal, mean: 300, sd: 30 }
  load: { dist: normal, mean: 75000, sd: 5000 }
event: strength < load / (100 * pi)
