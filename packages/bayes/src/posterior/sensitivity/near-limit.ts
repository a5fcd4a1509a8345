import type { Estimate } from "@is/core";
import { clamp, normalised } from "@is/math";

/** Standard errors of the effective size, above its limit, over which the widening fades. */
const ZONE = 3;

/**
 * The effective size and the estimates come from the same draws. Where few runs reach its limit,
 * those that do have drawn too many points of one kind, and their intervals would cover far less
 * often than stated. So errors are doubled at the limit, and left alone once it is safely passed.
 * For normal errors, that keeps 95% coverage among the runs that pass, as long as one run in 100
 * does.
 */
export function wideningNear(limit: number, logWeights: Float64Array): number {
  const { weights, size } = normalised(logWeights);
  if (size < limit) return 1;
  // A draw's influence on log size = 2 log Σw − log Σw².
  const squares = weights.reduce((sum, w) => sum + (2 * w - size * w * w) ** 2, 0);
  const logError = Math.sqrt(Math.max(0, squares - 1 / weights.length));
  const margin = Math.log(size / limit);
  return margin < ZONE * logError ? 2 - margin / (ZONE * logError) : 1;
}

/** The estimate with its error and interval stretched by a factor, within the values it can take. */
export function widened(
  estimate: Estimate,
  factor: number,
  [least, most]: readonly [number, number],
): Estimate {
  const { value, stdError, relativeError, interval } = estimate;
  if (value === null || !interval) return estimate;
  const stretched = (end: number): number => clamp(end + (factor - 1) * (end - value), least, most);
  return {
    ...estimate,
    stdError: stdError && factor * stdError,
    relativeError: relativeError && factor * relativeError,
    interval: [stretched(interval[0]), stretched(interval[1])],
  };
}
