import type { Points } from "@is/core";

/** The likelihood with each of its formula's choices fixed, such as one term of a mixture. */
export interface Branch {
  /** The same for equal branches. */
  readonly key: string;
  /** The branches that differ from this one in one choice. */
  neighbours(): Branch[];
  /** As the posterior's `evaluate`, for all the rows of the data or only for those listed. */
  evaluate(
    free: Points,
    logPrior: Float64Array,
    logLikelihood: Float64Array,
    rows?: readonly number[],
  ): void;
}

/** What the likelihood's formula says about where modes may be. */
export interface Structure {
  /** At least the number of branches. It is 1 if the formula makes no choice. */
  readonly branches: number;
  /** The number of rows if each can raise a mode of its own, as under a heavy tail. Otherwise 0. */
  readonly peakedRows: number;
  /** The branch that counts most at a point, given as columns of length 1. It costs an evaluation. */
  branchAt(free: Points): Branch;
}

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
  /** Reads the likelihood's formula. Left out if there is none. */
  readonly structure?: () => Structure;
  /** True if formulas give the whole density, so that no code can hide a branch. */
  readonly isFormula?: boolean;
  /** For a bare log density: free points to start the search for modes from. */
  readonly starts?: readonly (readonly number[])[];
}
