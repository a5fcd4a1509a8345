export type { Bars, Chart, ChartAxis, Curve, Histogram, Rule } from "./contracts/chart.js";
export type * from "./contracts/density.js";
export type * from "./contracts/estimate.js";
export type { Estimator, Fit } from "./contracts/estimator.js";
export type { Chunk, Executor, Job } from "./contracts/executor.js";
export type { Pilot, Piloted } from "./contracts/pilot.js";
export type * from "./contracts/problem.js";
export type * from "./contracts/sampler.js";
export type { OwnFunction, Simulator, SimulatorHost } from "./contracts/simulator.js";
export type { Table, TableComment } from "./contracts/table.js";
export type { SecondOpinion } from "./diagnostics/checks.js";
export { catalogue, derive, warned, withWarning, type Catalogue } from "./diagnostics/verdict.js";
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
export { createEstimator, estimators } from "./by-name/estimators.js";
export { estimateAll, estimateOutput, type EstimateOptions } from "./by-name/estimate-output.js";
export { estimateFrom, NO_ESTIMATE } from "./estimators/from-fit.js";
export { estimatorWeights, influenceValues } from "./by-name/influence.js";
export { intervalKinds, type IntervalKind } from "./estimators/intervals.js";
export {
  allowSimulators,
  lendSimulators,
  openFunction,
  openSimulator,
  withSimulators,
} from "./own-code/door.js";
export { defineDensity } from "./proposals/density.js";
export { mixLogWeights, type LogWeight } from "./proposals/log-weights.js";
export { defensive, mixture } from "./proposals/mixture.js";
export { product, type Product } from "./proposals/product.js";
export type { RunOptions } from "./sampling/budget.js";
export { chunkRunner } from "./sampling/chunk-runner.js";
export { importanceSampler } from "./sampling/importance-sampler.js";
export { ask, finish, piloted, planOf, withinPilot } from "./sampling/pilot.js";
export { simulate } from "./sampling/simulate.js";
export { marginalLogWeights, type WeightedOutput } from "./sampling/weight-columns.js";
export { estimate } from "./by-name/estimate.js";
export { libraryCall, type AwaitedOptions, type LibraryCall } from "./solving/library-call.js";
export { parseInput } from "./solving/parse-input.js";
export { createRegistry, type Registry } from "./solving/registry.js";
export type { Progress } from "./solving/run.js";
export { solve, solveWith } from "./solving/solve.js";
export type { RunState } from "./solving/state.js";
export { suggest } from "./suggest.js";
export { drawsOf, samplingError, type Draws } from "./tally/draws.js";
export { tallyDraws } from "./tally/given.js";
export type { Tally } from "./tally/tally.js";
export { mergeTallies } from "./tally/tally.js";

// The root offers these names of the layer below, and of the specialist sub-paths, as well.
export {
  BATCH_SIZE,
  createColumns,
  createRng,
  expInto,
  InputError,
  lessInto,
  logAdd,
  logGamma,
  logInto,
  logNormalCdf,
  normalCdf,
  normalQuantile,
  normalQuantileInto,
  normalSurvival,
  rowPicker,
  scratchColumns,
  weightedSumInto,
  within,
  type Path,
  type Points,
  type Rng,
  type RowPicker,
  type Seed,
} from "@is/math";
export * from "./pooling/index.js";
export * from "./robust/index.js";
export {
  weightedCdf,
  weightedSurvival,
  weightedDensity,
  weightedHistogram,
  tailMean,
  weightedQuantile,
  acceptReject,
  resample,
  resamplingSchemes,
  type ResamplingScheme,
  weightedSd,
  weightedVariance,
} from "./summaries/index.js";
export * from "./targets/index.js";
