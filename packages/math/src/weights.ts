import { scaleBy } from "./columns.js";
import { expInto } from "./kernels/elementary.js";
import { dot, largest, sumOf } from "./vectors.js";

/** Weights that sum to 1, or are all 0, and their effective number. */
export interface Weights {
  readonly weights: Float64Array;
  readonly size: number;
}

/** log Σ exp(logs). */
export function logSumExp(logs: ArrayLike<number>): number {
  const peak = largest(logs);
  let sum = 0;
  for (let i = 0; i < logs.length; i++) sum += logs[i] === peak ? 1 : Math.exp(logs[i] - peak);
  return peak + Math.log(sum);
}

/** (Σ w)² / Σ w² (Kish 1965). */
export const effectiveSize = (weights: Float64Array): number =>
  sumOf(weights) ** 2 / dot(weights, weights);

/** Writes exp(logs), scaled to a sum of 1 unless all are 0. Returns the log of the sum that it had. */
export function normaliseInto(logs: Float64Array, out: Float64Array): number {
  const peak = largest(logs);
  expInto(logs, out, peak === -Infinity ? 0 : peak);
  const sum = sumOf(out);
  if (sum !== 0) scaleBy(out, 1 / sum);
  return peak + Math.log(sum);
}

export function normalised(logs: ArrayLike<number>): Weights {
  const weights = new Float64Array(logs);
  const isEmpty = normaliseInto(weights, weights) === -Infinity;
  return { weights, size: isEmpty ? 0 : 1 / dot(weights, weights) };
}

/**
 * The weights at the first power, of 1, lower(1), lower(lower(1)) … down to `least`, that leaves
 * `wanted` effective points. If none does, a lower power must gain a tenth to be preferred.
 */
export function temper(
  logsAt: (power: number) => Float64Array,
  wanted: number,
  lower: (power: number) => number,
  least = 1e-300,
): Weights & { readonly power: number } {
  let best = { ...normalised(logsAt(1)), power: 1 };
  for (let power = lower(1); best.size < wanted && power > least; power = lower(power)) {
    const next = normalised(logsAt(power));
    if (next.size >= wanted || next.size > 1.1 * best.size) best = { ...next, power };
  }
  return best;
}
