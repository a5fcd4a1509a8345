import type { Points, Rng } from "@is/math";

/**
 * What is known of the mean weight.
 * - `normalized`: it is 1, so every estimator applies.
 * - `unnormalized`: it is an unknown constant, so estimates must be self-normalised.
 * - `partial`: weight × output has the right mean, but the weight alone means nothing, as when
 *   the proposal skips the region where the output is 0. Only integration applies.
 */
export type Normalization = "normalized" | "unnormalized" | "partial";

/** A quantity whose expectation is wanted. */
export interface Output {
  /** A name that begins with `\0` marks an output for internal use, left out of written draws and `estimateAll`. */
  readonly name: string;
  /** Bounds that hold for every draw, if known: `[0, 1]` for an event, `[c, c]` for a constant. */
  readonly range?: readonly [number, number];
  /** Which of the batch's weight columns goes with this output. The default is the first. */
  readonly weight?: number;
  /** Set when that weight holds for this output alone, and not for the point as a whole. */
  readonly conditional?: boolean;
  /** A bound on that column's weights, if it is not the first. */
  readonly maxWeight?: number;
  /** Set when its weight leads to another target than the sample was made for. It is then judged harder. */
  readonly scenario?: {
    /** That target's probability of points that the sampler never draws. */
    readonly uncovered: number;
  };
}

/** How a sampler's draws are arranged. Plain data, which every tally carries along. */
export interface Layout {
  readonly outputs: readonly Output[];
  readonly normalization: Normalization;
  /** Shares of the strata, summing to 1. Each gets that share of the draws. The default is `[1]`. */
  readonly strata?: readonly number[];
  /**
   * Set when draws are independent only in blocks of this size, as quasi-random replicates are.
   * Every batch is then one whole block, and errors come from the spread between blocks.
   */
  readonly blockSize?: number;
  /** A bound that no weight of the first column can pass, such as 1/λ under a defensive share λ. */
  readonly maxWeight?: number;
  /** Keep every draw in the tally, for estimators that need more than moments. */
  readonly keepDraws?: boolean;
  /** Keep each draw's metaweights with it. */
  readonly keepMetaweights?: boolean;
}

/** Columns for a sampler to fill, all `size` long. They are reused, and arrive holding old values. */
export interface Batch {
  readonly size: number;
  /** The stratum that all of this batch is drawn from. */
  readonly stratum: number;
  /** Log weights: one column, unless outputs name further ones. −∞ is a weight of 0. */
  readonly logWeights: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  /**
   * Present under `keepMetaweights`: for each stratum, the log of its density over the mixture's.
   * A sampler that does not know them leaves them as they arrive, NaN.
   */
  readonly logMetaweights?: readonly Float64Array[];
}

/** Anything that turns random numbers into weighted outputs. */
export interface Sampler extends Layout {
  /** Rough nanoseconds a draw, which sizes chunks. It must not come from a clock. The default is 50. */
  readonly cost?: number;
  /** Fills the batch. The result must depend on `rng` and the batch's size and stratum alone. */
  sample(rng: Rng, batch: Batch): void;
}

/** A sampler that also returns the points that it drew, good until its next batch. */
export interface PointSampler extends Sampler {
  sample(rng: Rng, batch: Batch): Points;
}
