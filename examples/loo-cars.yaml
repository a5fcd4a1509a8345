# How well does a line in speed predict the square root of a car's stopping distance?
# Data: R's `cars`, from M. Ezekiel (1930), Methods of Correlation Analysis, Wiley.
# loo-cars.R makes the 500 exact posterior draws. In closed form, elpd is -77.910.
problem: bayes/loo
draws: loo-cars.csv
