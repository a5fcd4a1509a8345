# The effect of coaching on test scores in eight schools (Rubin 1981).
# By quadrature, the posterior mean of mu is 4.441, that of tau 3.290 and that of theta[1] 5.939.
problem: bayes/posterior

parameters:
  mu: { dist: normal, mean: 0, sd: 5 }
  tau: { dist: half-normal, sd: 5 }
  z: { dist: normal, mean: 0, sd: 1, size: 8 }

define:
  theta: mu + tau * z # each school's true effect, in non-centred form

data:
  school: [1, 2, 3, 4, 5, 6, 7, 8]
  y: [28, 8, -3, 7, -1, 1, 18, 12] # the measured effect
  se: [15, 10, 16, 11, 9, 11, 10, 18] # and its standard error

logLikelihood: normal_lpdf(y, theta[school], se) # of one row

derived:
  first: theta[1]

probabilities:
  firstBeatsThird: theta[1] > theta[3]
