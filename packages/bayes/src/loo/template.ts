export const template = `
# How well a Bayesian model predicts new data, from the draws of one fit.
problem: bayes/loo

# A row for each posterior draw, and a column of log likelihoods for each observation.
# Usually a file, as in "draws: fit.csv", or CmdStan's, as in "draws: [fit_1.csv, fit_2.csv]".
# These few rows show the form: a trustworthy answer takes a thousand or more.
draws:
  log_lik.1: [-1.21, -1.05, -1.48, -0.97, -1.13, -1.32, -1.02, -1.26]
  log_lik.2: [-0.95, -1.01, -0.92, -1.12, -0.97, -0.93, -1.04, -0.94]
  log_lik.3: [-1.63, -1.92, -1.35, -2.21, -1.75, -1.50, -2.01, -1.57]

# To compare models on the same observations, give this in place of draws.
# models:
#   linear: [linear_1.csv, linear_2.csv]
#   curved: [curved_1.csv, curved_2.csv]

# The common name of the columns.
# variable: log_lik

# Effective draws over actual draws. Without it, it is estimated from the chains.
# relativeEfficiency: 1
`;
