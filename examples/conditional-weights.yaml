# Bit errors from ten noise terms (Hesterberg 1988, section 3.1). The probability is 1.00000e-4.
# The error depends on the noise only through its total, so only the total needs a weight.
problem: model/probability
variables:
  z: { dist: normal, mean: 0, sd: 1, size: 10 }
define:
  total: sum(z)
event: abs(total) > 12.303132
proposal:
  method: given
  variables:
    z: { dist: normal, mean: 0, sd: 4 }
  weights: { statistic: total }
