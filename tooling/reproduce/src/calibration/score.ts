import type { Estimate } from "@is/core";

const SILENT_ERRORS = 5;

export interface Score {
  /** The interval holds the true value. */
  readonly covers: boolean;
  /** Called ok, yet outside its interval and more than five standard errors off. */
  readonly isSilentMiss: boolean;
}

/** Compares an estimate with a true value, which may itself be off by `slack`. */
export function score(estimate: Estimate, truth: number, slack: number): Score {
  const { value, stdError, interval, verdict } = estimate;
  const covers = interval !== null && interval[0] - slack <= truth && truth <= interval[1] + slack;
  const isNear = Math.abs((value ?? NaN) - truth) <= SILENT_ERRORS * (stdError ?? 0) + slack;
  return { covers, isSilentMiss: verdict === "ok" && !isNear && !covers };
}
