# Three waits, each of which tends to last as long as the one before, plus one.
# The exact mean totals are 1, 3 and 6.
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
