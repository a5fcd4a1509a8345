# Several means from one run: a claim of at least 1, and the layer of it from 100 to 150.
# The claim is 1 plus an exponential, so the means are 11, 4.98366e-4 and 5.01747e-5.
problem: model/expectation
variables:
  claim: { dist: exponential, rate: 0.1, lower: 1 }
outputs:
  mean: claim
  layer: min(max(claim - 100, 0), 50)
  reached: claim > 100
