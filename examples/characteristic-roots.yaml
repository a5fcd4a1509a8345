# The characteristic roots (eigenvalues) of a 3 × 3 Wishart matrix with 15 degrees of freedom: the
# sums of squares and products of 15 standard normal vectors (Hesterberg 1988, section 4.3.1).
# The matrix's mean has three roots of 15, yet its own roots average 23.3654, 14 and 7.6346.
problem: model/expectation

# Equation 4.33, without its constant. Each pair of roots comes once; the thesis prints it twice.
logDensity: log(abs((x - y) * (x - z) * (y - z))) + (m - 4) / 2 * log(x * y * z) - trace / 2
domain:
  x: [0, inf]
  y: [0, inf]
  z: [0, inf]
define:
  m: 15
  trace: x + y + z
outputs:
  largest: max(x, y, z)
  middle: trace - max(x, y, z) - min(x, y, z)
  smallest: min(x, y, z)
