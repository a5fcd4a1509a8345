# The far tail of a lognormal loss: value at risk and expected shortfall.
# Exact: sd 2.1612, quantile@0.99 10.2405, quantile@0.999999 115.981, tailMean@0.99 15.228, cdf@1 0.5.
# Add --write resampled=losses.csv for 1000 equally weighted losses.
problem: model/expectation
variables:
  claim: { dist: lognormal, meanLog: 0, sdLog: 1 }
outputs:
  loss: claim
summaries:
  loss: { sd: true, quantiles: [0.99, 0.999999], tailMeans: [0.99], cdf: [1] }
resample: { count: 1000 }
