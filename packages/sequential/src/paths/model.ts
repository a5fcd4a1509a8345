import type { Output, Points, Rng } from "@is/core";

/** Paths in flight, as columns that are all `size` long. Their order changes between steps. */
export interface Paths {
  readonly size: number;
  readonly state: Points;
  /** Add log(true density / proposal density) of whatever is drawn from a proposal. */
  readonly logWeights: Float64Array;
  /** One column for each output, arriving as zeros. A score counts at the weight that the step leaves. */
  readonly scores: readonly Float64Array[];
  /** Arrives as zeros. Set 1 to end a path, after its scores have counted. */
  readonly ended: Uint8Array;
}

/** A Markov process whose expected total scores are wanted. */
export interface PathModel {
  /** The columns of the state. It must hold all that the future depends on, such as the time. */
  readonly dimension: number;
  /** `range` bounds the expected total, as `[0, 1]` does a probability. */
  readonly outputs: readonly Pick<Output, "name" | "range">[];
  /** Rough nanoseconds for a root with all its descendants. */
  readonly cost?: number;
  /** Fills the state of new paths, whose log weights are 0. It may weigh, score and end them too. */
  start(rng: Rng, paths: Paths): void;
  /** Moves each path one step in place, by the true law or by a proposal that depends on its state. */
  step(rng: Rng, paths: Paths): void;
  /**
   * Writes each state's log importance, best near log(expected future score / that of a root).
   * Splitting and roulette keep weight × importance within the window. Without it there is neither.
   */
  logImportance?(state: Points, out: Float64Array): void;
}
