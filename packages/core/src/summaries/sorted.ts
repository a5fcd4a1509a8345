import { ascendingOrder, firstPassing, largest } from "@is/math";
import { drawsOf } from "../tally/draws.js";
import type { Tally } from "../tally/tally.js";

/** Which end of a distribution. */
export type Side = "upper" | "lower";

/** Probabilities that differ by less than this share differ only by rounding in their sums. */
const ROUNDING = 1e-9;

/**
 * One output's weighted empirical distribution (Hesterberg 1988, §1.2). Masses are the ratio
 * estimator's for unnormalised weights, and otherwise integration's, which need not sum to 1.
 * Each tail is summed from its own end, so that a small one loses no digits.
 */
export class SortedDraws {
  /** Ascending. Left out are draws of weight 0, and under partial weights those of value 0. */
  readonly values: Float64Array;
  /** `below[i]` is the mass of the draws before the i-th, and `above[i]` that of the rest. */
  readonly #below: Float64Array;
  readonly #above: Float64Array;
  /** Under partial weights, all the mass that the draws do not account for lies at 0. */
  readonly #restsAtZero: boolean;

  constructor(tally: Tally, output: number) {
    const { normalization } = tally.layout;
    const { logWeights, values, mass } = drawsOf(tally, output);
    const isRelative = normalization === "unnormalized";
    const shift = isRelative ? largest(logWeights) : 0;
    this.#restsAtZero = normalization === "partial";

    const sorted = new Float64Array(values.length);
    const below = new Float64Array(values.length + 1);
    const above = new Float64Array(values.length + 1);
    const order = ascendingOrder(values);
    let size = 0;
    for (let rank = 0; rank < order.length; rank++) {
      const i = order[rank];
      if (logWeights[i] === -Infinity || (this.#restsAtZero && values[i] === 0)) continue;
      sorted[size] = values[i];
      above[size] = mass[i] * Math.exp(logWeights[i] - shift);
      below[size + 1] = below[size] + above[size];
      size++;
    }
    for (let i = size - 1; i >= 0; i--) above[i] += above[i + 1];
    const total = below[size];
    for (let i = 0; isRelative && size > 0 && i <= size; i++) {
      below[i] /= total;
      above[i] /= total;
    }
    this.values = sorted.subarray(0, size);
    this.#below = below;
    this.#above = above;
  }

  get total(): number {
    return this.#above[0];
  }

  /** How many draws are less than x. */
  countBelow(x: number): number {
    return firstPassing(this.values.length, (i) => this.values[i] >= x);
  }

  /** How many draws are at most x. */
  countUpTo(x: number): number {
    return firstPassing(this.values.length, (i) => this.values[i] > x);
  }

  /** The mass of the draws from index `start` up to, but not including, `end`. */
  massOf(start: number, end: number): number {
    return this.#below[end] < this.#above[start]
      ? this.#below[end] - this.#below[start]
      : this.#above[start] - this.#above[end];
  }

  /**
   * The least x with P(output > x) ≤ tail (upper), or with P(output ≤ x) ≥ tail (lower).
   * Null if the draws do not hold that much mass.
   */
  invert(side: Side, tail: number): number | null {
    const { values } = this;
    const index =
      side === "upper"
        ? firstPassing(values.length + 1, (i) => this.#above[i] <= tail * (1 + ROUNDING)) - 1
        : firstPassing(values.length, (i) => this.#below[i + 1] >= tail * (1 - ROUNDING));
    const value = index >= 0 && index < values.length ? values[index] : null;
    if (!this.#restsAtZero) return value;
    return side === "upper" ? Math.max(0, value ?? 0) : Math.min(0, value ?? 0);
  }
}

const cache = new WeakMap<Tally, SortedDraws[]>();

/** Sorts an output once, however many summaries are taken of it. */
export function sortedDraws(tally: Tally, output: number): SortedDraws {
  const known = cache.get(tally) ?? [];
  cache.set(tally, known);
  return (known[output] ??= new SortedDraws(tally, output));
}
