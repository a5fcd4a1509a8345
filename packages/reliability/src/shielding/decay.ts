import { findRoot } from "@is/math";

/** Below this absorption, two terms of the root's series are exact to rounding. */
const SERIES_LIMIT = 1e-8;

/**
 * The rate b at which a deep flux decays: the root of Hesterberg's (3.21),
 * (1 − absorption) atanh(b) = b, or `most` if that is less.
 */
export function decayRate(absorption: number, most: number): number {
  if (absorption < SERIES_LIMIT)
    return Math.min(most, Math.sqrt(3 * absorption) * (1 - 0.4 * absorption));
  return findRoot((b) => (1 - absorption) * Math.atanh(b) >= b, [0, most]).low;
}
