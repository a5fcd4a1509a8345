# A density known only up to a constant: a gamma(3, 1) for x, and given x, a normal for y.
# The exact answers: mean 3, spread 12 + 1 = 13, normalizingConstant 2 * sqrt(2 * pi) = 5.01326.
problem: model/expectation
density: x^2 * exp(-x - (y - x)^2 / 2)
domain:
  x: [0, inf]
  y: [-inf, inf]
outputs:
  mean: x
  spread: y^2
