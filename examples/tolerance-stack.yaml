# Vectors: a stack of twelve spacers, each 10 mm thick, is out by more than 0.3 mm either way.
# The height is normal, so the probability is 1.49023e-5.
problem: model/probability
variables:
  thickness: { dist: normal, mean: 10, sd: 0.02, size: 12 }
event: abs(sum(thickness) - 120) > 0.3
