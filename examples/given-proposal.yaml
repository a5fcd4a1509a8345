# Your own proposal: each mean is shifted so that the sum is centred on the threshold.
# The probability is 1.97008e-5.
problem: model/probability
variables:
  x: { dist: normal, mean: 0, sd: 1, size: 10 }
event: sum(x) > 13
proposal:
  method: given
  variables:
    x: { dist: normal, mean: 1.3, sd: 1 }
  # The share of draws from the variables' own distributions. It keeps every weight under 10.
  defensive: 0.1
