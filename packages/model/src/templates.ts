export const probabilityTemplate = `# The probability that a bar in tension breaks.
problem: model/probability

# The random inputs. Add lower or upper to truncate one, and size to make a vector.
variables:
  strength: { dist: lognormal, mean: 300, sd: 30 }
  load: { dist: normal, mean: 55000, sd: 5000 }

# Optional: correlations of the variables' normal scores.
# correlation: [[strength, load, 0.2]]

# Optional: names for intermediate formulas.
define:
  stress: load / (100 * pi)

# A condition. Join several with and, or and not.
event: strength < stress

# Optional: the proposal is learnt from the model, unless you ask for plain or give your own.
# proposal:
#   method: given
#   variables:
#     strength: { dist: lognormal, mean: 220, sd: 22 }
#     load: { dist: normal, mean: 68000, sd: 5000 }
#   defensive: 0.1
`;

export const expectationTemplate = `# The mean cost of a claim, and of its part above a retention.
problem: model/expectation

# The random inputs. Add lower or upper to truncate one, and size to make a vector.
variables:
  claim: { dist: lognormal, mean: 10, sd: 5 }

# Optional: names for intermediate formulas.
define:
  retention: 50

# A formula for each mean. A comparison counts as 1 or 0, so its mean is a probability.
outputs:
  mean: claim
  excess: max(claim - retention, 0)
  exceeded: claim > retention

# Optional: the proposal is learnt from the model, unless you ask for plain or give your own.
# proposal:
#   method: given
#   variables:
#     claim: { dist: lognormal, mean: 55, sd: 28 }
#   defensive: 0.5

# Optional: the estimator is auto, integration, ratio or regression.
# estimator: auto
`;
