import { InputError } from "@is/core";
import { requireCount } from "../counts.js";

/** No setting can bias an estimate: each changes only its variance and cost. */
export interface SplittingOptions {
  /** Roulette is played where weight × importance is below this. 0 turns it off. The default is 0.5. */
  readonly lower?: number;
  /** The weight × importance that survivors get, and copies come near. The default is 1. */
  readonly survival?: number;
  /** Paths are split above this. Infinity turns it off. The default is 2. */
  readonly upper?: number;
  /** The most paths that one becomes at a step. The default is 100. */
  readonly maxSplit?: number;
  /** The most paths in one root's history, after which it splits no more. The default is 100,000. */
  readonly maxPaths?: number;
  /** A path that is longer than this is an error, as cutting it short would bias. The default is 100,000. */
  readonly maxSteps?: number;
}

export interface Window {
  readonly logLower: number;
  readonly logSurvival: number;
  readonly logUpper: number;
  readonly maxSplit: number;
  readonly maxPaths: number;
  readonly maxSteps: number;
}

export const DEFAULT_MAX_STEPS = 100_000;

export function windowOf(options: SplittingOptions): Window {
  const { lower = 0.5, survival = 1, upper = 2 } = options;
  const { maxSplit = 100, maxPaths = 100_000, maxSteps = DEFAULT_MAX_STEPS } = options;
  if (!(
    lower >= 0 &&
    lower <= survival &&
    survival <= upper &&
    survival > 0 &&
    survival < Infinity
  ))
    throw new InputError(
      `The window has lower ${lower}, survival ${survival} and upper ${upper}. ` +
        "Give 0 ≤ lower ≤ survival ≤ upper, with survival positive and finite.",
    );
  requireCount("maxSplit", maxSplit, 1e7);
  requireCount("maxPaths", maxPaths, 1e7);
  requireCount("maxSteps", maxSteps, 1e9);
  const [logLower, logSurvival, logUpper] = [lower, survival, upper].map(Math.log);
  return { logLower, logSurvival, logUpper, maxSplit, maxPaths, maxSteps };
}

export function endlessPath(steps: number): InputError {
  return new InputError(
    `A path has not ended after ${steps} steps. Give a horizon, or a stop that every path meets.`,
  );
}
