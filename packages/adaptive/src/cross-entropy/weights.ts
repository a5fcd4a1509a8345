import type { Points } from "@is/core";
import { peakOf, sumOf } from "../automatic/columns.js";
import { total } from "../numbers.js";

/** Weights that sum to 1, and their effective number. */
export interface Weights {
  readonly shares: Float64Array;
  readonly effective: number;
}

/** The weights exp(power × logs), normalised. Some log must be finite. */
export function normalised(logs: Float64Array, power = 1): Weights {
  const peak = peakOf(logs);
  const raw = logs.map((log) => Math.exp(power * (log - peak)));
  const sum = sumOf(raw);
  const shares = raw.map((weight) => weight / sum);
  return { shares, effective: 1 / sumOf(shares.map((share) => share * share)) };
}

/** Flattens weights until `wanted` points count, or half of those that have any weight. */
export function tempered(logs: Float64Array, wanted: number): Weights & { power: number } {
  const goal = Math.min(wanted, logs.filter(Number.isFinite).length / 2);
  for (let power = 1; ; power *= 0.8) {
    const weights = normalised(logs, power);
    if (weights.effective >= goal) return { ...weights, power };
  }
}

export function weightedMean(values: Float64Array, { shares }: Weights): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += shares[i] * values[i];
  return sum;
}

export function weightedCovariance(a: Float64Array, b: Float64Array, weights: Weights): number {
  const [meanA, meanB] = [weightedMean(a, weights), weightedMean(b, weights)];
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += weights.shares[i] * (a[i] - meanA) * (b[i] - meanB);
  return sum;
}

/**
 * Takes the noise out of estimates that each have variance `noise`, which would otherwise multiply
 * the estimator's variance by exp(dimension × noise). Those that stand out are kept, and the rest
 * are drawn to their common mean by the James–Stein rule.
 */
export function denoised(estimates: readonly number[], noise: number): number[] {
  const median = estimates.toSorted((a, b) => a - b)[estimates.length >> 1];
  const limit = Math.sqrt(noise * (4 + 2 * Math.log(estimates.length)));
  const isOrdinary = (value: number): boolean => Math.abs(value - median) <= limit;
  const ordinary = estimates.filter(isOrdinary);
  if (ordinary.length <= 3) return [...estimates];
  const centre = total(ordinary) / ordinary.length;
  const squares = total(ordinary.map((value) => (value - centre) ** 2));
  const kept = Math.max(0, 1 - ((ordinary.length - 3) * noise) / squares);
  return estimates.map((value) => (isOrdinary(value) ? centre + kept * (value - centre) : value));
}

/** The weighted mean of each column of about unit variance, without its noise. */
export const denoisedMeans = (points: Points, weights: Weights): number[] =>
  denoised(
    points.map((column) => weightedMean(column, weights)),
    1 / weights.effective,
  );
