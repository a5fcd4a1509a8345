import { drawsOf, type Tally } from "@is/core";

/** Each kept draw's log weight, with its stratum's size allowed for, as if there were no strata. */
export function logMassesOf(tally: Tally): Float64Array {
  const { logWeights, mass } = drawsOf(tally, 0);
  return logWeights.map((log, i) => log + Math.log(mass[i] * tally.count));
}

/** Weights that sum to 1, or are all 0, and their effective number. */
export function normalised(logWeights: Float64Array): { weights: Float64Array; size: number } {
  const top = logWeights.reduce((a, b) => Math.max(a, b), -Infinity);
  if (top === -Infinity) return { weights: new Float64Array(logWeights.length), size: 0 };
  const raw = logWeights.map((log) => Math.exp(log - top));
  const total = raw.reduce((a, b) => a + b, 0);
  const weights = raw.map((weight) => weight / total);
  return { weights, size: 1 / weights.reduce((sum, weight) => sum + weight * weight, 0) };
}
