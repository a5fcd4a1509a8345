import type { Rng } from "@is/core";
import { dot } from "@is/math";
import type { Book } from "./book.js";
import { Copula } from "./copula.js";
import { logGain, lossClasses, solveTwist, type Cells, type LossClasses } from "./twist.js";

/** A rough root costs a little variance and no bias: the weight uses the θ that was drawn with. */
const ROOT_TOLERANCE = 0.4;
/** Each class is summarised by two cells, for the obligors below and above this probability. */
const DISTRESSED = 0.4;

/** One scenario's defaults given its factors. Obligors are twisted by their class's mean loss. */
export class Defaults {
  /** The book's rows that defaulted in the last draw: the first `count` entries. */
  readonly defaulted: Int32Array;
  count = 0;
  readonly #rows: Int32Array;
  readonly #losses: Float64Array;
  readonly #copula: Copula;
  readonly #classes: LossClasses;
  readonly #cells: Cells;
  readonly #isExact: boolean;
  readonly #uniforms: Float64Array;
  readonly #classDefaults: Int32Array;
  #meanLoss: number | null = null;

  constructor(book: Book, isExact = false) {
    const order = book.loss.map((_, row) => row).toSorted((a, b) => book.loss[b] - book.loss[a]);
    this.#rows = Int32Array.from(order);
    this.#losses = Float64Array.from(order, (row) => book.loss[row]);
    this.#copula = new Copula(book, order);
    this.#classes = lossClasses(this.#losses);
    const { size } = this.#classes;
    this.#isExact = isExact;
    this.#cells = isExact
      ? { ...this.#classes, exposure: this.#losses, probability: this.#copula.probabilities }
      : {
          end: Int32Array.from(size, (_, c) => 2 * c + 2),
          size,
          exposure: new Float64Array(2 * size.length),
          probability: new Float64Array(2 * size.length),
        };
    this.defaulted = new Int32Array(order.length);
    this.#uniforms = new Float64Array(order.length);
    this.#classDefaults = new Int32Array(size.length);
  }

  condition(point: Float64Array): void {
    this.#copula.condition(point);
    this.#meanLoss = null;
  }

  /** The twist that raises the mean loss to about `target`, or 0 if it is there already. */
  twistFor(target: number): number {
    this.#meanLoss ??= this.#isExact
      ? dot(this.#losses, this.#cells.probability)
      : this.#summarise();
    if (this.#meanLoss >= target || this.#meanLoss === 0) return 0;
    return solveTwist(this.#cells, target, ROOT_TOLERANCE);
  }

  /** Draws the defaults under a twist, and returns the loss. */
  draw(rng: Rng, theta: number): number {
    const { end, size } = this.#classes;
    const { probabilities } = this.#copula;
    const { defaulted } = this;
    const uniforms = this.#uniforms;
    rng.fillUniform(uniforms);
    let count = 0;
    for (let c = 0, k = 0; c < end.length; c++) {
      const gain = Math.exp(logGain(theta, size[c]));
      const before = count;
      for (const stop = end[c]; k < stop; k++) {
        const probability = probabilities[k];
        const odds = probability * gain;
        // Written without a branch, which the processor could not predict.
        defaulted[count] = k;
        count += Number(uniforms[k] * (1 - probability + odds) < odds);
      }
      this.#classDefaults[c] = count - before;
    }
    const losses = this.#losses;
    const rows = this.#rows;
    let loss = 0;
    for (let i = 0; i < count; i++) {
      loss += losses[defaulted[i]];
      defaulted[i] = rows[defaulted[i]];
    }
    this.count = count;
    return loss;
  }

  /** θL − ψ(θ): the log of the last draw's probability under a twist over that under none. */
  logRatio(theta: number): number {
    if (theta === 0) return 0;
    const { end, size } = this.#classes;
    const { probabilities } = this.#copula;
    let logRatio = 0;
    let product = 1;
    for (let c = 0, k = 0; c < end.length; c++) {
      const exponent = logGain(theta, size[c]);
      const excess = Math.expm1(exponent);
      logRatio += exponent * this.#classDefaults[c];
      for (const stop = end[c]; k < stop; k++) {
        product *= 1 + probabilities[k] * excess;
        if (product > 1e200) {
          logRatio -= Math.log(product);
          product = 1;
        }
      }
    }
    return logRatio - Math.log(product);
  }

  /** Fills the cells, and returns their mean loss. */
  #summarise(): number {
    const { end, size } = this.#classes;
    const { exposure, probability } = this.#cells;
    const { probabilities } = this.#copula;
    const limit = +DISTRESSED;
    let mean = 0;
    for (let c = 0, k = 0; c < end.length; c++) {
      const members = end[c] - k;
      let sum = 0;
      let distressedSum = 0;
      let distressed = 0;
      for (const stop = end[c]; k < stop; k++) {
        // Without a branch, as in `draw`.
        const chance = probabilities[k];
        const isDistressed = Number(chance >= limit);
        sum += chance;
        distressedSum += isDistressed * chance;
        distressed += isDistressed;
      }
      const soundSum = Math.max(0, sum - distressedSum);
      exposure[2 * c] = (members - distressed) * size[c];
      probability[2 * c] = soundSum / Math.max(members - distressed, 1);
      exposure[2 * c + 1] = distressed * size[c];
      probability[2 * c + 1] = distressedSum / Math.max(distressed, 1);
      mean += (soundSum + distressedSum) * size[c];
    }
    return mean;
  }
}
