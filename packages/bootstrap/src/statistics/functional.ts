import type { OfMeans, OrderStatistic } from "./statistic.js";

/** The derivative by each row's weight, up to a constant shared by all rows. */
export type Gradient = (weights: Float64Array) => Float64Array;

/** A statistic of one group, whatever its strata. Weights sum to the number of rows. */
export interface Functional {
  readonly evaluate: (weights: Float64Array) => number;
  /** Absent for a statistic with steps. */
  readonly gradient?: Gradient;
  /** The gradient of a smoothed quantile, for when the true one is absent or flat. */
  readonly smoothedGradient?: Gradient;
  readonly orderStatistic?: OrderStatistic;
  /** Here `combine` takes one mean for each column. */
  readonly ofMeans?: OfMeans;
}
