import { normalQuantile } from "@is/core";
import { firstPassing } from "@is/math";

const LOWER_LEVELS = [0, 0.001, 0.003, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4];
const LEVELS = [...LOWER_LEVELS, 0.5, ...LOWER_LEVELS.map((level) => 1 - level).reverse()];

/** A piecewise linear map between a continuous coordinate and a standard normal score. */
export class ContinuousMargin {
  readonly #values: number[] = [];
  readonly #scores: number[] = [];

  /** `outside` is the share of the mass to put beyond the draws, where a density may leak. */
  constructor(sorted: Float64Array, outside: number) {
    const at = (level: number): number => sorted[Math.round(level * (sorted.length - 1))];
    for (const level of LEVELS) {
      if (at(level) === this.#values.at(-1)) continue;
      this.#values.push(at(level));
      this.#scores.push(normalQuantile(outside / 2 + (1 - outside) * level));
    }
    const reach = at(1) - at(0) || 1;
    this.#values.unshift(at(0) - reach);
    this.#scores.unshift(this.#scores[0] - 2);
    this.#values.push(at(1) + reach);
    this.#scores.push(this.#scores[this.#scores.length - 1] + 2);
  }

  toScore(value: number): number {
    const k = this.#piece(this.#values, value);
    return this.#scores[k] + (value - this.#values[k]) / this.#slope(k);
  }

  fromScore(score: number): number {
    const k = this.#piece(this.#scores, score);
    return this.#values[k] + (score - this.#scores[k]) * this.#slope(k);
  }

  /** log(d value / d score). */
  logSlope(value: number): number {
    return Math.log(this.#slope(this.#piece(this.#values, value)));
  }

  #piece(knots: readonly number[], x: number): number {
    return firstPassing(knots.length - 2, (k) => knots[k + 1] > x);
  }

  #slope(k: number): number {
    return (this.#values[k + 1] - this.#values[k]) / (this.#scores[k + 1] - this.#scores[k]);
  }
}

export interface DiscreteMargin {
  fromUniform(uniform: number): number;
  logProbability(value: number): number;
}

/**
 * The frequencies of the values seen. Whole numbers also get a flat share over their range and a
 * little past it, which reaches those that were not drawn.
 */
export function discreteMargin(sorted: Float64Array, outside: number): DiscreteMargin {
  const counts = new Map<number, number>();
  for (const value of sorted) counts.set(value, (counts.get(value) ?? 0) + 1);
  const sparsity = counts.size / sorted.length;
  const flat = sorted.every(Number.isSafeInteger) ? Math.min(Math.max(outside, sparsity), 0.9) : 0;
  const least = sorted[0] - 2;
  const span = sorted[sorted.length - 1] + 3 - least;
  return {
    fromUniform: (uniform) =>
      uniform < flat
        ? least + Math.floor((uniform / flat) * span)
        : sorted[Math.floor(((uniform - flat) / (1 - flat)) * sorted.length)],
    logProbability(value) {
      const inRange = Number.isInteger(value) && value >= least && value < least + span;
      const frequency = (counts.get(value) ?? 0) / sorted.length;
      return Math.log((1 - flat) * frequency + (inRange ? flat / span : 0));
    },
  };
}

/** Whole numbers, or values most of which come up more than once. */
export function looksDiscrete(sorted: Float64Array): boolean {
  return sorted.every(Number.isSafeInteger) || new Set(sorted).size < sorted.length / 2;
}
