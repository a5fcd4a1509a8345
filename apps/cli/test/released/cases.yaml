# The runs that record.mjs stores: one for each method and each kind of plan.
# A case's name begins with its problem. Its `record` field says how to run it:
# `samples` (default 4000), `draws` to keep the draws, `killed` to end it just after planning.

files:
  margin.mjs: "export default ({ x, y }) => ({ margin: 4 - x - y });"
  likelihood.mjs: export default ({ mu }) => -3 * (mu - 1.3) ** 2;
  hours.csv: "hours,arm\n12.31,1\n15.07,1\n9.48,1\n22.93,1\n17.16,1\n31.74,1\n14.52,1\n19.29,1\n8.85,2\n11.63,2\n7.02,2\n16.41,2\n10.77,2\n13.18,2\n25.56,2\n9.94,2\n"

shared:
  - &unit { dist: normal, mean: 0, sd: 1 }
  - &tail { variables: { x: *unit, y: *unit }, event: x + y > 4 }
  - &near { <<: *tail, event: x + y > 2 }
  - &line { variables: { x: *unit }, event: x > 3 }
  - &claim
    variables: { claim: { dist: lognormal, meanLog: 0, sdLog: 0.5 } }
    outputs: { mean: claim, excess: "max(claim - 3, 0)" }
  - &shifted { x: { dist: normal, mean: 2, sd: 1 }, y: { dist: normal, mean: 2, sd: 1 } }
  - &given { <<: *tail, proposal: { method: given, variables: *shifted, defensive: 0.2 } }
  - &wide
    <<: *claim
    proposal:
      method: given
      variables: { claim: { dist: lognormal, meanLog: 0.6, sdLog: 0.6 } }
      defensive: 0.3
  - &density
    domain: { x: [0, inf], y: [-inf, inf] }
    outputs: { mean: x, spread: y^2 }
    record: { samples: 8000 }
  - &filter
    initial: { x: *unit }
    noise: { w: { dist: normal, mean: 0, sd: 0.5 } }
    transition: { x: 0.9 * x + w }
    logLikelihood: -(y - x)^2 / 2 - log(2 * pi) / 2
    data: { y: [0.3, -0.4, 1.1, 1.9] }
    particles: 100
    record: { samples: 100 }
  - &walk
    start: { x: 0 }
    noise: { w: *unit }
    transition: { x: x + w - 0.5 }
    level: x
    threshold: 5
    stop: x < -2
  - &option { spot: 100, strike: 120, rate: 0.05, volatility: 0.2, maturity: 1, greeks: [delta] }
  - &path { <<: *option, fixings: 4 }
  - &credit
    portfolio:
      sector: [energy, energy, energy, retail, retail, retail, banks, banks]
      pd: [0.1, 0.2, 0.05, 0.15, 0.08, 0.2, 0.04, 0.06]
      exposure: [120, 80, 100, 45, 70, 60, 110, 90]
      lgd: [0.45, 0.45, 0.4, 0.6, 0.55, 0.6, 0.35, 0.45]
    assetCorrelation: 0.2
    sectorCorrelation: 0.5
    thresholds: [100]
    record: { samples: 2500 }
  - &ruin { capital: 10, premium: 1.5, step: { dist: exponential, rate: 1 }, subtract: true }
  - &link { modulation: bpsk, ebN0Db: [4, 8] }
  - &wall { absorption: 0.5, depth: 4 }
  - &slab
    layers:
      - { thickness: 2, crossSection: 1.2, absorption: 0.1 }
      - { thickness: 1, crossSection: 3, absorption: 0.8 }
  - &noise { coefficients: [1, 0.5, 1, 0.25], threshold: 4 }
  - &mean { data: hours.csv, statistic: mean, columns: [hours], record: { samples: 600 } }
  - &posterior
    parameters: { mu: *unit }
    data: { y: [1.2, 0.4, 2.1, 1.7, 0.9, 1.5] }
    logLikelihood: normal_lpdf(y, mu, 1)
    record: { samples: 2000 }

cases:
  model/probability/auto: { <<: *tail, proposal: { method: auto } }
  model/probability/auto-killed: { <<: *tail, record: { killed: true, samples: 20000 } }
  model/probability/auto-kept-draws: { <<: *tail, record: { samples: 2000, draws: true } }
  model/probability/auto-two-regions:
    { <<: *tail, event: abs(x + y) > 5, record: { samples: 20000 } }
  model/probability/auto-many-inputs:
    { variables: { x: { <<: *unit, size: 30 } }, event: sum(x) > 20, record: { samples: 10000 } }
  model/probability/auto-curved: { <<: *tail, event: x^2 + y^2 > 20, record: { samples: 20000 } }
  model/probability/auto-correlated: { <<: *tail, correlation: [[x, y, 0.5]] }
  model/probability/auto-discrete:
    { variables: { n: { dist: poisson, rate: 3 }, x: *unit }, event: n + x > 11 }
  model/probability/plain: { <<: *tail, event: x + y > 1, proposal: { method: plain } }
  model/probability/given: *given
  model/probability/given-killed: { <<: *given, record: { killed: true, samples: 20000 } }
  model/probability/given-mixture:
    <<: *line
    event: abs(x) > 3
    proposal:
      method: given
      mixture:
        - { share: 0.5, variables: { x: { dist: normal, mean: 3, sd: 1 } } }
        - { share: 0.5, variables: { x: { dist: normal, mean: -3, sd: 1 } } }
  model/probability/given-auto-share:
    { <<: *tail, proposal: { method: given, variables: *shifted, defensive: auto } }
  model/probability/given-conditional-weights:
    variables: { z: { <<: *unit, size: 4 } }
    define: { total: sum(z) }
    event: abs(total) > 6
    proposal:
      { method: given, variables: { z: { <<: *unit, sd: 3 } }, weights: { statistic: total } }
  model/probability/cross-entropy: { <<: *tail, proposal: { method: cross-entropy } }
  model/probability/efficient: { <<: *tail, proposal: { method: efficient } }
  model/probability/partition: { <<: *tail, proposal: { method: partition } }
  model/probability/partition-line: { <<: *line, proposal: { method: partition } }
  model/probability/tilt: { <<: *tail, proposal: { method: tilt } }
  model/probability/tilt-two-sided: { <<: *tail, event: abs(x + y) > 4, proposal: { method: tilt } }
  model/probability/tilt-mixed-families:
    variables:
      a: { dist: gamma, shape: 2, scale: 1, size: 3 }
      b: { dist: weibull, shape: 1.5, scale: 2 }
    event: sum(a) + b > 20
    proposal: { method: tilt }
  model/probability/internal-normal: { <<: *near, proposal: { method: internal, family: normal } }
  model/probability/internal-logistic:
    { <<: *near, proposal: { method: internal, family: logistic } }
  model/probability/internal-cauchy:
    { <<: *line, event: x > 1, proposal: { method: internal, family: cauchy } }
  model/probability/internal-gamma: { <<: *near, proposal: { method: internal, family: gamma } }
  model/probability/internal-reverse-gamma:
    { <<: *near, proposal: { method: internal, family: reverse-gamma } }
  model/probability/internal-tilted-uniform:
    { <<: *near, proposal: { method: internal, family: tilted-uniform } }
  model/probability/internal-moy1: { <<: *near, proposal: { method: internal, family: moy1 } }
  model/probability/internal-moy2: { <<: *near, proposal: { method: internal, family: moy2 } }
  model/probability/scenarios:
    <<: *tail
    scenarios: { wider: { x: { sd: 1.1 } } }
    sweep: { y.mean: { from: -0.2, to: 0.2, points: 2 } }
    derivatives: [y.sd]
    record: { samples: 1500 }
    efficiency: { shifted: { variables: { x: { mean: 2 }, y: { mean: 2 } } } }
  model/probability/own-module: { <<: *tail, event: { module: ./margin.mjs, output: margin } }
  model/probability/own-definition:
    { <<: *tail, define: { margin: { module: ./margin.mjs } }, event: margin < 0 }
  model/probability/own-command:
    <<: *tail
    event: { command: [awk, "-F,", "NR > 1 { print 4 - $1 - $2 }"], seconds: 0.00001 }
    proposal: { method: given, variables: *shifted, secondOpinion: false }
    record: { samples: 300 }

  model/expectation/auto: { <<: *claim, proposal: { method: auto } }
  model/expectation/plain: { <<: *claim, proposal: { method: plain } }
  model/expectation/given: *wide
  model/expectation/given-separate-weights:
    variables: { x: *unit, y: *unit }
    outputs: { first: x > 2, second: y > 2 }
    proposal: { method: given, variables: *shifted, weights: separate }
  model/expectation/cross-entropy: { <<: *claim, proposal: { method: cross-entropy } }
  model/expectation/efficient:
    variables: { x: { dist: gamma, shape: 2, scale: 1 }, y: *unit }
    outputs: { moment: x^3 * exp(y) }
    proposal: { method: efficient }
  model/expectation/partition: { <<: *claim, proposal: { method: partition } }
  model/expectation/partition-in-units:
    <<: *claim
    proposal:
      {
        method: partition,
        width: 0.5,
        cut: 6,
        tail: { kind: exponential, rate: 0.5 },
        scheme: twice,
      }
  model/expectation/tilt:
    {
      <<: *claim,
      variables: { claim: { dist: exponential, rate: 2 } },
      proposal: { method: tilt, statistic: claim, level: 3 },
    }
  model/expectation/internal: { <<: *claim, proposal: { method: internal, family: normal } }
  model/expectation/summaries:
    <<: *claim
    summaries: { mean: { sd: true, quantiles: [0.99], tailMeans: [0.99], cdf: [1], density: [1] } }
    record: { samples: 2000 }
    resample: { count: 100 }
  model/expectation/regression: { <<: *wide, estimator: regression, interval: johnson, bias: true }
  model/expectation/maximum-likelihood:
    { <<: *wide, estimator: maximum-likelihood, record: { samples: 1000 } }
  model/expectation/pareto-smoothed:
    { <<: *wide, estimator: pareto-smoothed, record: { samples: 1000 } }
  model/expectation/metaweighted: { <<: *wide, estimator: metaweighted, record: { samples: 1000 } }
  model/expectation/density: { <<: *density, density: x^2 * exp(-x - (y - x)^2 / 2) }
  model/expectation/density-normalized:
    { logDensity: -x, normalized: true, domain: { x: [0, inf] }, outputs: { square: x^2 } }

  sequential/filter/bootstrap: *filter
  sequential/filter/guided: { <<: *filter, shift: { w: 0.3 * (y - x) }, resampling: residual }
  sequential/splitting/learnt-levels: *walk
  sequential/splitting/given-importance: { <<: *walk, logImportance: x }
  sequential/splitting/shifted: { <<: *walk, shift: { w: 1 }, horizon: 50 }
  sequential/partition/two-steps:
    steps:
      - { variable: x, domain: [0, inf], logDensity: -x, outputs: { mean: x } }
      - { variable: y, domain: [-inf, inf], logDensity: -(y - x)^2 / 2, outputs: { spread: y^2 } }

  finance/option/stratified: { <<: *option, payoff: call, method: stratified }
  finance/option/likelihood-ratio: { <<: *option, payoff: digital-put, method: likelihood-ratio }
  finance/option/partition: { <<: *option, payoff: call, method: partition }
  finance/option/formula: { <<: *option, payoff: formula, formula: "max(S - 120, 0)^2" }
  finance/option/asian: { <<: *path, payoff: asian-call }
  finance/option/geometric-asian: { <<: *path, payoff: geometric-asian-put }
  finance/option/knock-in: { <<: *path, payoff: down-and-in-call, strike: 100, barrier: 85 }
  finance/option/knock-out: { <<: *path, payoff: up-and-out-call, barrier: 150 }
  finance/credit/two-step: { <<: *credit, method: two-step, levels: [0.99] }
  finance/credit/t-copula: { <<: *credit, copula: t, df: 5 }
  finance/credit/plain: { <<: *credit, method: plain }
  finance/credit/cross-entropy: { <<: *credit, method: cross-entropy }
  finance/credit/defensive: { <<: *credit, method: defensive }
  finance/credit/weight-bounded: { <<: *credit, method: weight-bounded }
  finance/ruin/tilt: *ruin
  finance/ruin/horizon: { <<: *ruin, horizon: 20 }
  finance/ruin/target: { <<: *ruin, target: 15 }
  finance/ruin/self-normalized: { <<: *ruin, capital: 3, horizon: 5, estimator: self-normalized }
  finance/ruin/big-jump:
    { <<: *ruin, step: { dist: lognormal, mean: 1, sd: 2 }, capital: 40, horizon: 10 }
  finance/ruin/exact: { <<: *ruin, premium: 0.5 }

  reliability/bit-error/interference: { <<: *link, channel: [1, 0.3, -0.2], method: auto }
  reliability/bit-error/plain: { <<: *link, ebN0Db: [2], method: plain }
  reliability/bit-error/fading: { <<: *link, modulation: 16qam, fading: rayleigh }
  reliability/bit-error/code: { <<: *link, code: hamming-7-4 }
  reliability/bit-error/code-fading: { <<: *link, code: hamming-7-4, fading: rayleigh }
  reliability/shielding/tilt: { <<: *wall, method: tilt }
  reliability/shielding/conditional-weight: { <<: *wall, weight: omega2, record: { samples: 1000 } }
  reliability/shielding/plain: { <<: *wall, depth: 1, method: plain }
  reliability/shielding/slab: *slab
  reliability/shielding/slab-many-layers:
    layers:
      - { thickness: 1, crossSection: 1.2, absorption: 0.1 }
      - { thickness: 1, crossSection: 3, absorption: 0.8 }
      - { thickness: 2, crossSection: 0.4, absorption: 0.3 }
      - { thickness: 1, crossSection: 1, absorption: 0.5 }
    source: cosine
  reliability/structure/two-modes:
    variables: { x: *unit, y: *unit }
    modes: { first: x + y > 5, second: x - y > 5.5 }
    record: { samples: 8000 }
  reliability/noise/conditional: { <<: *noise, weights: conditional }
  reliability/noise/plain: { <<: *noise, weights: plain }
  reliability/availability/unequal:
    components:
      - { count: 4, failureRate: 1.0e-4, repairRate: 0.1 }
      - { count: 2, failureRate: 5.0e-4, repairRate: 0.25 }
    required: 3
    crews: 2
  reliability/fuel-inventory/curve:
    { oil: 1200, thresholds: [100], curve: [900, 1500], record: { samples: 300 } }

  bootstrap/interval/bca: { <<: *mean, method: bca }
  bootstrap/interval/bca-simulated: { <<: *mean, method: bca, biasConstant: simulated }
  bootstrap/interval/bc: { <<: *mean, method: bc }
  bootstrap/interval/percentile: { <<: *mean, method: percentile }
  bootstrap/interval/standard: { <<: *mean, method: standard }
  bootstrap/interval/corrected-standard: { <<: *mean, method: corrected-standard }
  bootstrap/interval/tilting: { <<: *mean, method: tilting, nullValue: 12 }
  bootstrap/interval/likelihood-tilting:
    { <<: *mean, method: tilting, tilting: maximum-likelihood, record: { samples: 200 } }
  bootstrap/interval/median: { <<: *mean, statistic: median }
  bootstrap/interval/percentile-for-tilting:
    {
      <<: *mean,
      data: { hours: [1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 9] },
      statistic: median,
      method: tilting,
    }
  bootstrap/interval/groups: { <<: *mean, group: arm, compare: ratio }
  bootstrap/interval/formula:
    {
      data: hours.csv,
      statistic: { formula: mean(hours * arm) / mean(arm) },
      record: { samples: 1000 },
    }

  bayes/posterior/summaries:
    <<: *posterior
    parameters: { mu: *unit, sigma: { dist: half-normal, sd: 1 } }
    logLikelihood: normal_lpdf(y, mu, sigma)
    derived: { ratio: mu / sigma }
    probabilities: { large: mu > 1.5 }
    correlations: true
    resample: { count: 100 }
  bayes/posterior/sensitivity:
    { <<: *posterior, priors: { vague: { mu: { sd: 3 } } }, powerScaling: true, loo: true }
  bayes/posterior/own-module:
    {
      parameters: { mu: *unit },
      logLikelihood: { module: ./likelihood.mjs },
      record: { samples: 2000 },
    }
