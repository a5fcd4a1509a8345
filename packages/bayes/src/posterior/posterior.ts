import type { Points } from "@is/core";

/** An unnormalised posterior, with its parameters mapped to the whole real line. */
export interface Posterior {
  readonly dimension: number;
  /** Rough nanoseconds an evaluation. */
  readonly cost: number;
  /**
   * Sets each point's log prior, with the map's Jacobian, and its log likelihood. An impossible
   * point gets −∞. A NaN throws an input error that names the row and the parameters' values.
   */
  evaluate(free: Points, logPrior: Float64Array, logLikelihood: Float64Array): void;
  /**
   * True when the map takes the prior to independent standard normals, so that the log prior is
   * theirs. False for a bare log density, whose log prior is then 0.
   */
  readonly hasPrior: boolean;
  /** For a bare log density: free points to start the search for modes from. */
  readonly starts?: readonly (readonly number[])[];
}
