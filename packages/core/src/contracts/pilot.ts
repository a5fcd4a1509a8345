import type { Rng } from "@is/math";

/** A batch of model evaluations that a pilot asks for. */
export interface Evaluation<Answer = unknown> {
  /** The number of points. */
  readonly size: number;
  /**
   * Evaluates them. It is called afresh after each wait for the user's own code, which then answers
   * at once. So it must ask that code the same each time, and keep nothing until it has the answer.
   */
  readonly evaluate: () => Answer;
  /** The stream that `evaluate` draws from, if any. It is wound back for each call. */
  readonly rng?: Rng;
}

/**
 * Pilot work, as a generator that asks for batches and is resumed with the answers. Whoever runs it
 * can report progress, wait for the model or stop between any two.
 */
export type Pilot<Outcome> = Generator<Evaluation, Outcome, unknown>;

/** A function that does its pilot work at once, and offers the same work step by step. */
export interface Piloted<Arguments extends unknown[], Outcome> {
  (...given: Arguments): Outcome;
  readonly pilot: (...given: Arguments) => Pilot<Outcome>;
}
