# Correlation: a storm that raises the sea also swells the river.
# The level is normal with mean 3.5 and variance 0.316, so the probability is 4.34781e-6.
problem: model/probability
variables:
  surge: { dist: normal, mean: 2, sd: 0.4 }
  river: { dist: normal, mean: 3, sd: 0.4 }
correlation:
  - [surge, river, 0.725]
define:
  level: surge + river / 2
event: level > 6
