import type { Points } from "@is/core";
import { dot, meanOf, sumOf, temper, type Weights } from "@is/math";

/** Flattens weights until `wanted` points count, or half of those that have any weight. */
export function tempered(logs: Float64Array, wanted: number): Weights & { power: number } {
  const goal = Math.min(wanted, logs.filter(Number.isFinite).length / 2);
  return temper(
    (power) => logs.map((log) => power * log),
    goal,
    (power) => 0.8 * power,
  );
}

export const weightedMean = (values: Float64Array, { weights }: Weights): number =>
  dot(values, weights);

export function weightedCovariance(a: Float64Array, b: Float64Array, { weights }: Weights): number {
  const [meanA, meanB] = [dot(a, weights), dot(b, weights)];
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += weights[i] * (a[i] - meanA) * (b[i] - meanB);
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
  const centre = meanOf(ordinary);
  const squares = sumOf(ordinary.map((value) => (value - centre) ** 2));
  const kept = Math.max(0, 1 - ((ordinary.length - 3) * noise) / squares);
  return estimates.map((value) => (isOrdinary(value) ? centre + kept * (value - centre) : value));
}

/** The weighted mean of each column of about unit variance, without its noise. */
export const denoisedMeans = (points: Points, weights: Weights): number[] =>
  denoised(
    points.map((column) => weightedMean(column, weights)),
    1 / weights.size,
  );
