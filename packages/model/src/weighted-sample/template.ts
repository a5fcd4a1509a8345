export const template = `
# Means from weighted draws that were made elsewhere.
problem: model/weighted-sample

# A row for each draw. Usually a file, as in "data: draws.csv".
# These few rows show the form: a trustworthy error bar takes hundreds.
data:
  lw: [0.21, -0.35, 0.08, -0.12, 0.33, -0.27, 0.02, -0.05, 0.15, -0.19, 0.27, -0.31]
  cost: [9.6, 10.7, 9.8, 10.2, 9.3, 10.5, 10.1, 10.0, 9.7, 10.4, 9.5, 10.6]

# The column of log(target density / proposal density).
# In its place you may name a column as weight, or two as logTarget and logProposal.
logWeight: lw

# The columns whose means are wanted.
outputs: [cost]

# True only if both densities integrate to 1, so that the weights have an expectation of 1.
normalized: false

# estimator: auto
`;
