# The chance that a reserve falls to 0 or below within a horizon.
problem: finance/ruin
capital: 60 # the reserve at the start
premium: 1.25 # added with each step
step: { dist: exponential, rate: 1 } # one period's claims
subtract: true # take the step from the reserve; by default it is added
horizon: 200 # steps; leave it out for no limit
# target: 100 # stop, safe, on reaching this reserve
