# A hidden state that drifts, seen through noise.
problem: sequential/filter

# The state before the first row. Use "start" for states that begin at a known value.
initial:
  x: { dist: normal, mean: 0, sd: 1 }

# Drawn afresh for each row.
noise:
  w: { dist: normal, mean: 0, sd: 0.5 }

# The next state, from the last one, the noise, the row's columns and its number t.
transition:
  x: 0.9 * x + w

# The log density of one row, given the new state.
logLikelihood: -(y - x)^2 / 2 - log(2 * pi) / 2

# The name of a data file will do as well.
data:
  y: [0.3, -0.4, 1.1, 1.9, 0.8, 1.4, 2.2, 0.9]

particles: 1000
