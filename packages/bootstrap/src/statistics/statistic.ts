/** Rows that are resampled among themselves: a whole sample, a group or a stratum. */
export interface Stratum {
  readonly start: number;
  readonly size: number;
}

/** A statistic that is a function of weighted means, which resampling can sum as it picks. */
export interface OfMeans {
  /** Each has one value for every row. */
  readonly columns: readonly Float64Array[];
  /** `means` holds every column's mean in the first stratum, then in the second, and so on. */
  combine(means: Float64Array): number;
}

/** The quantile at level `p` of one value for each row. */
export interface OrderStatistic {
  readonly values: Float64Array;
  readonly p: number;
}

/** A statistic of fixed data, as a function of weights on its rows. */
export interface Statistic {
  readonly name: string;
  /** The rows are arranged so that each stratum is a run of them. */
  readonly strata: readonly Stratum[];
  /**
   * Weights sum to each stratum's size within it: all 1 for the data as they are, and a resample's
   * counts for that resample. NaN where the statistic is undefined, as for a constant's correlation.
   */
  evaluate(weights: Float64Array): number;
  /** For a user's function: the same value, which may have to be awaited. */
  call?(weights: Float64Array): number | PromiseLike<number>;
  /** Whether `call` has returned a promise, so that `evaluate` cannot be used. */
  readonly isAsync?: boolean;
  readonly ofMeans?: OfMeans;
  /** Set if the statistic is a quantile of a single stratum. */
  readonly orderStatistic?: OrderStatistic;
  /** False for a statistic with steps, such as the median. */
  readonly isSmooth: boolean;
  /** The exact influence values at the given weights, where they are known. */
  exactInfluence?(weights: Float64Array): Float64Array;
  /** An O(n) stand-in, for when the exact values are unknown or all 0. */
  fallbackInfluence?(weights: Float64Array): Influence;
}

/**
 * Empirical influence values U, of mean 0 in each stratum, scaled so that a resample's statistic is
 * about the data's plus the sum, over strata, of the mean U of the rows picked there.
 */
export interface Influence {
  readonly values: Float64Array;
  /** How they were found, in words for the result, naming any fallback. */
  readonly method: string;
}
