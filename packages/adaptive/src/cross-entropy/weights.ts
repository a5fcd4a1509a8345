import type { Proposal } from "@is/core";
import { dot, meanOf, sumOf, temper, type Points, type Weights } from "@is/math";

export function logRatio(above: Proposal, below: Proposal, points: Points): Float64Array {
  const sum = new Float64Array(points[0].length);
  below.addLogDensity(points, sum);
  for (let i = 0; i < sum.length; i++) sum[i] = -sum[i];
  above.addLogDensity(points, sum);
  return sum;
}

/** Lowers the weights' power by steps of `ratio` until `wanted` points count, or half of those with any weight. */
export function tempered(
  logs: Float64Array,
  wanted: number,
  ratio = 0.8,
): Weights & { power: number } {
  const goal = Math.min(wanted, logs.filter(Number.isFinite).length / 2);
  const logsAt = (power: number) => logs.map((log) => power * log);
  return temper(logsAt, goal, (power) => ratio * power);
}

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
