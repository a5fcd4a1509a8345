export const FILTER_TEMPLATE = `# A hidden state that drifts, seen through noise.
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
`;

export const SPLITTING_TEMPLATE = `# Does a queue reach 30 customers before it empties?
problem: sequential/splitting

# The state at first. Use "initial" for states that begin at random.
start:
  queue: 1

# Drawn afresh for each step.
noise:
  arrival: { dist: bernoulli, p: 0.3 }

# The next state, from the last one, the noise and the step's number t.
transition:
  queue: queue + 2 * arrival - 1

# The event is that the level reaches the threshold.
level: queue
threshold: 30

# A path fails at the stop, or after "horizon" steps. Give either or both.
stop: queue <= 0
`;

export const PARTITION_TEMPLATE = `# Three waits, each of which tends to last as long as the one before, plus one.
problem: sequential/partition

# Each step adds a variable, and multiplies the density so far by a formula.
steps:
  - variable: first
    domain: [0, inf]
    density: exp(-first)
    outputs: { total: first }
  - variable: second
    domain: [0, inf]
    density: exp(-second / (1 + first)) / (1 + first)
    outputs: { total: first + second }
  - variable: third
    domain: [0, inf]
    density: exp(-third / (1 + second)) / (1 + second)
    outputs: { total: first + second + third }

# Leave this out if the density is known only up to a constant.
normalized: true
`;
