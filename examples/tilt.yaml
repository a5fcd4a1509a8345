# A year's claims exhaust the reserve. The tilt finds its statistic and level from the event.
problem: model/probability
variables:
  small: { dist: gamma, shape: 2, scale: 1, size: 12 }
  large: { dist: weibull, shape: 1.5, scale: 4, size: 3 }
  income: { dist: normal, mean: 40, sd: 2 }
event: sum(small) + sum(large) > 50 + income
proposal: { method: tilt }
