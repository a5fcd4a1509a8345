# A dose-response curve from the bioassay of Racine, Grieve, Flühler and Smith (1986).
# By quadrature, the posterior mean of a is 0.9558 and that of b is 8.893.
problem: bayes/posterior

parameters:
  a: { dist: normal, mean: 0, sd: 10 }
  b: { dist: normal, mean: 0, sd: 10 }

data:
  dose: [-0.86, -0.3, -0.05, 0.73] # log g/ml
  animals: [5, 5, 5, 5]
  deaths: [0, 1, 3, 5]

logLikelihood: binomial_logit_lpmf(deaths, animals, a + b * dose) # of one row

derived:
  risk: 1 / (1 + exp(-a)) # of death at 1 g/ml

probabilities:
  protective: b < 0 # rare, so it gets draws of its own
