# Vectors: eight tasks of two days each, on average, take more than 55 days in all.
# Their sum is gamma with shape 16, so the probability is 1.72680e-10.
problem: model/probability
variables:
  days: { dist: gamma, shape: 2, rate: 1, size: 8 }
event: sum(days) > 55
