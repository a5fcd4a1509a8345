export { BATCH_SIZE, createColumns, scratchColumns } from "./columns.js";
export type { Bars, Chart, ChartAxis, Curve, Histogram, Rule } from "./contracts/chart.js";
export type {
  Component,
  Density,
  Distribution,
  NormalTransform,
  Points,
  Proposal,
} from "./contracts/density.js";
export type {
  Diagnostics,
  Estimate,
  OutputTable,
  Result,
  Summary,
  TermDiagnostics,
  Verdict,
  Warning,
} from "./contracts/estimate.js";
export type { Estimator, Fit } from "./contracts/estimator.js";
export type { Chunk, Executor, Job } from "./contracts/executor.js";
export type {
  Analysis,
  Case,
  PlanContext,
  Planned,
  Plugin,
  Problem,
  ProblemKind,
} from "./contracts/problem.js";
export type {
  Batch,
  Layout,
  Normalization,
  Output,
  PointSampler,
  Sampler,
} from "./contracts/sampler.js";
export type { Simulator, SimulatorHost } from "./contracts/simulator.js";
export type { Table, TableComment } from "./contracts/table.js";
export type { SecondOpinion } from "./diagnostics/checks.js";
export { withWarning } from "./diagnostics/verdict.js";
export { weightDiagnostics } from "./diagnostics/weights.js";
export { beta } from "./distributions/families/beta.js";
export { binomial, poisson } from "./distributions/families/counts.js";
export { bernoulli, discrete } from "./distributions/families/discrete.js";
export { exponential } from "./distributions/families/exponential.js";
export { chiSquare, gamma } from "./distributions/families/gamma.js";
export { generalizedPareto } from "./distributions/families/generalized-pareto.js";
export { gumbel } from "./distributions/families/gumbel.js";
export { lognormal } from "./distributions/families/lognormal.js";
export { halfNormal, normal } from "./distributions/families/normal.js";
export { cauchy, logistic, studentT } from "./distributions/families/symmetric.js";
export { triangular } from "./distributions/families/triangular.js";
export { uniform } from "./distributions/families/uniform.js";
export { weibull } from "./distributions/families/weibull.js";
export { defineDistribution } from "./distributions/lifting/define.js";
export type { ScalarDefinition } from "./distributions/lifting/definition.js";
export { gaussianCopula } from "./distributions/multivariate/copula.js";
export { multivariateNormal, multivariateT } from "./distributions/multivariate/elliptical.js";
export { truncate } from "./distributions/truncate.js";
export { InputError, within, type Path } from "./errors.js";
export { createEstimator, estimators } from "./estimators/create.js";
export { estimateAll, estimateOutput, type EstimateOptions } from "./estimators/estimate-output.js";
export { estimateFrom } from "./estimators/from-fit.js";
export { estimatorWeights, influenceValues } from "./estimators/influence.js";
export { intervalKinds, type IntervalKind } from "./estimators/intervals.js";
export { paretoSmooth, type SmoothedWeights } from "./estimators/robust/smooth.js";
export { expInto, logInto } from "./kernels/elementary.js";
export { lessInto, weightedSumInto } from "./kernels/linear.js";
export { rowPicker, type RowPicker } from "./kernels/row-picker.js";
export { polysample } from "./pooling/polysample.js";
export { poolDraws } from "./pooling/pool-draws.js";
export { defineDensity } from "./proposals/density.js";
export { mixLogWeights, type LogWeight } from "./proposals/log-weights.js";
export { defensive, mixture } from "./proposals/mixture.js";
export { product, type Product } from "./proposals/product.js";
export { createRng, type Rng, type Seed } from "./random/rng.js";
export type { RunOptions } from "./sampling/budget.js";
export { chunkRunner } from "./sampling/chunk-runner.js";
export { importanceSampler } from "./sampling/importance-sampler.js";
export { simulate } from "./sampling/simulate.js";
export { marginalLogWeights, type WeightedOutput } from "./sampling/weight-columns.js";
export { estimate } from "./solving/estimate.js";
export { parseInput } from "./solving/parse-input.js";
export { createRegistry, type Registry } from "./solving/registry.js";
export type { Progress } from "./solving/run.js";
export { allowSimulators, openSimulator } from "./solving/simulators.js";
export { solve, solveWith } from "./solving/solve.js";
export type { RunState } from "./solving/state.js";
export { logGamma } from "./special/gamma.js";
export { logAdd } from "./special/logs.js";
export { normalQuantile, normalQuantileInto } from "./special/normal-quantile.js";
export { logNormalCdf, normalCdf, normalSurvival } from "./special/normal.js";
export { suggest } from "./suggest.js";
export { weightedCdf, weightedSurvival } from "./summaries/cdf.js";
export { weightedDensity } from "./summaries/density.js";
export { weightedHistogram } from "./summaries/histogram.js";
export { tailMean, weightedQuantile } from "./summaries/quantile.js";
export {
  acceptReject,
  resample,
  resamplingSchemes,
  type ResamplingScheme,
} from "./summaries/resample.js";
export { weightedSd, weightedVariance } from "./summaries/variance.js";
export { drawsOf, samplingError, type Draws } from "./tally/draws.js";
export { tallyDraws } from "./tally/given.js";
export type { Tally } from "./tally/tally.js";
export { mergeTallies } from "./tally/tally.js";
export { withDerivatives } from "./targets/derivatives.js";
export { estimateEfficiency, withCandidates, type Candidate } from "./targets/efficiency.js";
export { withScenarios } from "./targets/scenarios.js";
export { scoreFunction, type Score } from "./targets/score.js";
