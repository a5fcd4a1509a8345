# Vectors: eight tasks of two days each, on average, take more than 35 days in all.
# Their sum is gamma with shape 16, so the probability is 1.18407e-4.
problem: model/probability
variables:
  days: { dist: gamma, shape: 2, rate: 1, size: 8 }
event: sum(days) > 35
