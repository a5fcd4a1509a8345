// What the pilot's draws say of one output's distribution, and which of its tails they cannot vouch for.
import { normalQuantile, normalSurvival } from "@is/core";
import { dot, effectiveSize, sumOf } from "@is/math";
import { indicesWhere, quantileOf } from "../../columns.js";
import { SETTINGS } from "../settings.js";
import type { Exceedance } from "./integrands.js";

const { plainHits, starved, outlier, negligible, rareFooting } = SETTINGS.means;

/** An output at draws of a centred normal of this scale. */
export interface WideSample {
  readonly scale: number;
  readonly values: Float64Array;
}

/** The largest value, times `sign`, at and above which the weights sum to `mass`. */
export function levelOf(
  values: Float64Array,
  weights: Float64Array,
  sign: number,
  mass: number,
): number {
  const order = indicesWhere(
    values.length,
    (i) => Number.isFinite(values[i]) && weights[i] > 0,
  ).sort((a, b) => sign * (values[b] - values[a]));
  let left = mass;
  const index = order.find((i) => (left -= weights[i]) <= 0) ?? order.at(-1);
  return index === undefined ? 0 : values[index];
}

export class Profile {
  /** The median, which is 0 for a rare output. */
  readonly centre: number;
  /** The mean distance from the centre. */
  readonly spread: number;

  /** `plainDraws` is how many of the final draws will come from the inputs' own distribution. */
  constructor(
    private readonly values: Float64Array,
    private readonly weights: Float64Array,
    private readonly plainDraws: number,
  ) {
    this.centre = levelOf(values, weights, 1, 0.5);
    this.spread = dot(this.#excesses(1), weights) + dot(this.#excesses(-1), weights);
  }

  /** A part of the mean that is lost in the standard error of any run. */
  get negligible(): number {
    return (negligible * this.spread) / Math.sqrt(this.plainDraws);
  }

  /** Whether plain draws would show a tail of this probability too seldom to miss none of its modes. */
  isFar(probability: number): boolean {
    return probability < rareFooting && probability * this.plainDraws < plainHits;
  }

  probabilityBeyond({ sign, level }: Exceedance): number {
    return sumOf(this.weights.filter((_, i) => sign * (this.values[i] - level) > 0));
  }

  levelAt(sign: number, probability: number): number {
    return levelOf(this.values, this.weights, sign, probability);
  }

  /** Whether a search of the nearer tail, which follows the likeliest points, would pass the other by. */
  isFarBeyond(far: Exceedance, near: Exceedance): boolean {
    const distance = Math.abs(near.level - this.centre);
    return (
      distance > 0 && Math.abs(far.level - this.centre) > outlier * Math.max(distance, this.spread)
    );
  }

  /** The tail that holds most of one side's part of the mean, if that part matters and is rare. */
  heavyTail(sign: 1 | -1): Exceedance | undefined {
    const excesses = this.#excesses(sign);
    const terms = excesses.map((excess, i) => excess * this.weights[i]);
    const mass = sumOf(terms);
    if (!(mass > 0.01 * this.spread)) return undefined;
    const shares = terms.map((term) => term / mass);
    // mean² / mean square, which is the probability if the excess is an indicator.
    const footing = mass / dot(shares, excesses);
    const isStarved = effectiveSize(shares) < Math.min(starved, terms.length / 20);
    if (!(isStarved && footing < rareFooting) && !this.isFar(footing)) return undefined;
    const isRare = this.probabilityBeyond({ sign, level: this.centre }) < rareFooting;
    const level = isRare
      ? this.centre
      : (levelOf(this.values, shares, sign, 0.75) + this.centre) / 2;
    return { sign, level };
  }

  /**
   * A level past which wide draws found values that stand out from their like, and that may be
   * likely enough to matter. A half-space at β is hit with probability Φ(−β / scale).
   */
  hiddenTail(
    sign: 1 | -1,
    wide: readonly WideSample[],
    dimension: number,
  ): (Exceedance & { most: number }) | undefined {
    const suspects = wide.flatMap(({ scale, values }) => {
      const distances = values
        .filter(Number.isFinite)
        .map((value) => Math.abs(value - this.centre));
      if (distances.length === 0) return [];
      // Nor can a polynomial of low degree hide anything from the normal's tail.
      const polynomial = this.spread * Math.sqrt(dimension) * scale ** 4;
      const ordinary = Math.max(
        outlier * this.spread,
        Math.min(outlier * quantileOf(distances, 0.5), polynomial),
      );
      const excesses = values
        .filter(Number.isFinite)
        .map((value) => sign * (value - this.centre))
        .sort()
        .reverse();
      return [...excesses].filter((excess, rank) => {
        const frequency = Math.min(0.5, (rank + 2 + 2 * Math.sqrt(rank + 1)) / values.length);
        const probability = normalSurvival(-scale * normalQuantile(frequency));
        return (
          excess > ordinary &&
          excess * probability > 3 * this.negligible &&
          this.isFar(this.probabilityBeyond({ sign, level: this.centre + (sign * excess) / 2 }))
        );
      });
    });
    if (suspects.length === 0) return undefined;
    return {
      sign,
      level: this.centre + (sign * Math.min(...suspects)) / 2,
      most: Math.max(...suspects),
    };
  }

  #excesses(sign: number): Float64Array {
    return this.values.map((value) =>
      Number.isFinite(value) ? Math.max(0, sign * (value - this.centre)) : 0,
    );
  }
}
