import { InputError, seedText, type Seed } from "@is/math";

/** How long a run goes on, and its seed. */
export interface RunOptions {
  /** The most model evaluations, pilot work included. All are spent unless `relativeError` is met. */
  readonly samples?: number;
  /** Stop once every estimate has this relative standard error. */
  readonly relativeError?: number;
  /** Chosen at random, and reported, if you give none. */
  readonly seed?: Seed;
  /** Offer the weighted draws as `result.tables.draws()`. The estimates do not change. */
  readonly keepDraws?: boolean;
}

export interface Budget {
  /** The evaluations that pilot work should plan for. */
  readonly expected: number;
  readonly most: number;
  /** The problem's own default. */
  readonly usual: number;
  readonly relativeError: number | undefined;
  readonly seed: string;
  /** When the run began, by `performance.now()`. */
  readonly began: number;
}

const MOST_SAMPLES = 1e15;

/** A run that is given only a precision gives up at this many times its usual budget. */
const PATIENCE = 1000;

/** A good proposal's relative variance is about 2, and learning one takes a run of about 20,000. */
function likelyNeed(relativeError: number): number {
  return Math.max(20_000, Math.round(2 / relativeError ** 2));
}

export function budgetOf({ samples, relativeError, seed }: RunOptions, usual: number): Budget {
  if (
    samples !== undefined &&
    !(Number.isInteger(samples) && samples > 0 && samples <= MOST_SAMPLES)
  )
    throw new InputError(`Give a whole number of samples from 1 to 1e15; got ${samples}.`, [
      "samples",
    ]);
  if (relativeError !== undefined && !(relativeError > 0 && relativeError < 1))
    throw new InputError(
      `Give a relative error between 0 and 1, such as 0.01; got ${relativeError}.`,
      ["relativeError"],
    );
  const most = samples ?? (relativeError === undefined ? usual : PATIENCE * usual);
  return {
    expected: relativeError === undefined ? most : Math.min(most, usual, likelyNeed(relativeError)),
    most,
    usual,
    relativeError,
    seed: seedText(seed ?? crypto.getRandomValues(new Uint32Array(1))[0]),
    began: performance.now(),
  };
}
