import { InputError, type Output, type Points, type Rng } from "@is/core";

/** A sequence of targets, each one step longer than the last (Tanadkithirun, chapter 5). */
export interface SequentialModel {
  /** The columns that a particle carries from step to step. */
  readonly dimension: number;
  readonly steps: number;
  /** True for the basic step (5.2), whose last target integrates to 1. Else it is 5.1's. */
  readonly normalized: boolean;
  /** Also estimates under each earlier step's target. If `normalized`, each must integrate to 1. */
  readonly everyStep?: boolean;
  readonly outputs: readonly Pick<Output, "name" | "range">[];
  /** Rough nanoseconds for one step of one particle. */
  readonly cost?: number;
  /**
   * Moves `state` in place by a draw of the proposal, and adds the log incremental weight,
   * p_t / (p_{t−1} q_t), to `logIncrements`, which arrives as zeros. Step 0 must fill `state`.
   */
  advance(rng: Rng, step: number, state: Points, logIncrements: Float64Array): void;
  /** Fills one column for each output, from the state after the last step, or after every step. */
  evaluate(state: Points, outputs: readonly Float64Array[], step: number): void;
}

/** Takes one step. A particle of weight 0 stays so, whatever becomes of its state. */
export function takeStep(
  rng: Rng,
  model: SequentialModel,
  step: number,
  state: Points,
  [logWeights, logIncrements]: readonly Float64Array[],
): void {
  model.advance(rng, step, state, logIncrements.fill(0));
  for (let i = 0; i < logWeights.length; i++) {
    if (logWeights[i] === -Infinity) continue;
    if (!(logIncrements[i] < Infinity))
      throw new InputError(
        `A log weight is ${logIncrements[i]} at step ${step + 1} of ${model.steps}. ` +
          "It must be finite, or −∞ for an impossible state.",
      );
    logWeights[i] += logIncrements[i];
  }
}
