export const template = `# A posterior and its evidence, without a Markov chain.
# The bioassay of Racine, Grieve, Flühler and Smith (1986): five animals at each of four doses.
problem: bayes/posterior

# The priors. Add size: n for a vector, and lower or upper to truncate.
parameters:
  a: { dist: normal, mean: 0, sd: 10 }
  b: { dist: normal, mean: 0, sd: 10 }

# Columns, or the name of a file, such as bioassay.csv.
data:
  dose: [-0.86, -0.3, -0.05, 0.73] # log g/ml
  deaths: [0, 1, 3, 5]

# The log likelihood of one row. The evidence includes only the constants that are written here.
logLikelihood: deaths * (a + b * dose) - 5 * log(1 + exp(a + b * dose))

# Each of the rest is optional.
derived:
  risk: 1 / (1 + exp(-a)) # of death, at a log dose of 0
probabilities:
  protective: b < 0 # a rare event gets draws of its own
level: 0.95 # of the credible intervals
correlations: true
# quantiles: [0.25, 0.5, 0.75]
# resample: 4000 # equally weighted draws, for --write resampled=draws.csv
# powerScaling: true # how far each result leans on the prior and on the likelihood
# loo: true # leave-one-out cross-validation
`;
