import { type Rng } from "@is/math";

/** The least and the greatest probability that a problem may ask about. */
export type Rarities = readonly [least: number, greatest: number];

/** Keeps a problem's numbers short enough to read. Truths are found after rounding. */
export const rounded = (x: number, digits = 3): number => Number(x.toPrecision(digits));

export const listOf = <T>(length: number, make: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => make(index));

/** The random choices that make one problem. */
export class Dice {
  readonly #rng: Rng;
  readonly #rarities: Rarities;

  constructor(rng: Rng, rarities: Rarities) {
    this.#rng = rng;
    this.#rarities = rarities;
  }

  between(low: number, high: number): number {
    return rounded(low + (high - low) * this.#rng.uniform());
  }

  /** Uniform in the logarithm. */
  scale(low: number, high: number): number {
    return rounded(low * (high / low) ** this.#rng.uniform());
  }

  /** Both ends are included. */
  whole(low: number, high: number): number {
    return low + Math.floor((high - low + 1) * this.#rng.uniform());
  }

  /** A whole number that is as often from 1 to 10 as from 10 to 100. */
  size(low: number, high: number): number {
    return Math.floor(low * ((high + 1) / low) ** this.#rng.uniform());
  }

  flip(): boolean {
    return this.#rng.uniform() < 0.5;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.whole(0, choices.length - 1)];
  }

  normal(): number {
    return rounded(this.#rng.normal());
  }

  /** The probability to aim at. A family that cannot pose the rarest gives its own `least`. */
  rarity(least = 0): number {
    return this.scale(Math.max(least, this.#rarities[0]), this.#rarities[1]);
  }
}
