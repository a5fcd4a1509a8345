// Exact laws of counts. Every term is positive, so the far tails keep their digits.
import { sumOf } from "@is/math";
import { listOf } from "../dice.js";

/** The probabilities of 0, 1, 2 and so on. */
export type Masses = readonly number[];

/** The law of the sum of independent counts. */
export function convolved(parts: readonly Masses[]): Masses {
  return parts.reduce((a, b) => {
    const sum = listOf(a.length + b.length - 1, () => 0);
    b.forEach((mass, j) => {
      if (mass > 0) for (let i = 0; i < a.length; i++) sum[i + j] += mass * a[i];
    });
    return sum;
  });
}

/** A count that is `weight` with probability p, and otherwise 0. */
export const weighted = (p: number, weight = 1): Masses => [
  1 - p,
  ...listOf(weight - 1, () => 0),
  p,
];

export const atLeast = (masses: Masses, least: number): number => sumOf(masses.slice(least));

/** The count whose upper tail is nearest to a probability, by ratio. */
export function nearestCount(masses: Masses, probability: number): number {
  let [best, bestGap, tail] = [1, Infinity, 0];
  for (let count = masses.length - 1; count > 0; count--) {
    tail += masses[count];
    const gap = Math.abs(Math.log(tail / probability));
    if (gap < bestGap) [best, bestGap] = [count, gap];
  }
  return best;
}

/** The probability that at least one of some independent events happens. */
export const anyOf = (chances: readonly number[]): number =>
  Math.abs(Math.expm1(sumOf(chances.map((p) => Math.log1p(-p)))));

/** The same for n events of one probability. */
export const anyOfEqual = (n: number, p: number): number =>
  Math.abs(Math.expm1(n * Math.log1p(-p)));
