import type { Points } from "@is/core";
import type { RareEvent } from "../probe.js";

type Margins = Omit<RareEvent, "dimension">;

/** The event that sign × output is above sign × level. */
export interface Exceedance {
  readonly sign: 1 | -1;
  readonly level: number;
}

/** The ways in which an output can take an unusual value, as far as its formula shows them. */
export interface Causes {
  /** The number of regimes: the sides of its comparisons and of each `min` and `max`. */
  readonly regimes: number;
  /** Fills one column for each regime, with 1 where it holds. */
  inRegimes(normals: Points, out: readonly Float64Array[]): void;
  /** The union of some regimes and exceedances. Its margins end with a column of the output. */
  union(regimes: readonly number[], beyond: readonly Exceedance[]): Margins;
}

/** A tail of an output that a summary rests on: that of a given probability, or beyond a level. */
export type Tail = {
  readonly output: number;
  readonly sign: 1 | -1;
  /** Whether the mean over it is wanted too. */
  readonly hasMean?: boolean;
} & ({ readonly probability: number } | { readonly level: number });

/** Functions of standard normal inputs whose means are wanted. */
export interface Integrands {
  readonly dimension: number;
  readonly outputs: number;
  /** Fills one column for each output. The pilot ignores values that are not finite. */
  evaluate(normals: Points, out: readonly Float64Array[]): void;
  /**
   * Further functions to serve, made from the outputs so far and their weights: for a quantile,
   * the indicator of passing its present estimate.
   */
  readonly derive?: (values: Points, weights: Float64Array) => Points;
  /** The tails to search, if they are too far out for plain draws. */
  readonly tails?: readonly Tail[];
  /** An output's structure. Without it, the output is a black box. */
  readonly causes?: (output: number) => Causes;
  /** The event that sign × output is above 0, with margins that lead to it. `causes` says more. */
  readonly side?: (output: number, sign: 1 | -1) => Margins;
  readonly alike?: RareEvent["alike"];
}
