import { chiSquare, normalQuantile, studentT, weightedSumInto, type Distribution } from "@is/core";
import type { Book } from "./book.js";
import { normalCdfInto } from "./cdf-table.js";

/** Loadings whose squares sum to 1 leave no noise; this much makes Φ a step without dividing by 0. */
const NO_NOISE = 1e-12;

/**
 * Default probabilities given the factors z: Φ((a·z − barrier × s) / b), where b² = 1 − |a|², and
 * s is 1 or, in a t copula, √(χ²/df). The arrays follow `order`, a list of the book's rows.
 */
export class Copula {
  readonly scores: Float64Array;
  readonly probabilities: Float64Array;
  /** Barriers and loadings are stored divided by b. */
  readonly barriers: Float64Array;
  readonly start: Int32Array;
  readonly factor: Int32Array;
  readonly loading: Float64Array;
  readonly #factors: number;
  readonly #mixing: { df: number; law: Distribution } | null;
  /** The barriers and each factor's loadings, when dense enough for vector arithmetic to pay. */
  readonly #columns: Float64Array[] | null;
  readonly #weights: Float64Array;
  readonly #scratch = new Float64Array(1);

  constructor(book: Book, order: readonly number[], leastNoise = NO_NOISE) {
    const { df, loadings } = book;
    const law = df === null ? null : studentT({ df });
    const entries = order.reduce((n, row) => n + loadings.start[row + 1] - loadings.start[row], 0);
    this.#factors = book.factors;
    this.#mixing = df === null ? null : { df, law: chiSquare({ df }) };
    this.scores = new Float64Array(order.length);
    this.probabilities = new Float64Array(order.length);
    this.barriers = new Float64Array(order.length);
    this.start = new Int32Array(order.length + 1);
    this.factor = new Int32Array(entries);
    this.loading = new Float64Array(entries);
    let next = 0;
    order.forEach((row, k) => {
      const [from, to] = [loadings.start[row], loadings.start[row + 1]];
      let explained = 0;
      for (let at = from; at < to; at++) explained += loadings.value[at] ** 2;
      const noise = Math.sqrt(Math.max(1 - explained, leastNoise ** 2));
      const pd = book.pd[row];
      this.barriers[k] = (law ? law.upperQuantile(pd) : -normalQuantile(pd)) / noise;
      for (let at = from; at < to; at++, next++) {
        this.factor[next] = loadings.factor[at];
        this.loading[next] = loadings.value[at] / noise;
      }
      this.start[k + 1] = next;
    });
    const dense = order.length >= 64 && entries >= 0.5 * order.length * book.factors;
    this.#columns = dense ? [this.barriers, ...this.#loadingColumns()] : null;
    this.#weights = new Float64Array(book.factors + 1);
  }

  #loadingColumns(): Float64Array[] {
    const { start, factor, loading, scores } = this;
    const columns = Array.from({ length: this.#factors }, () => new Float64Array(scores.length));
    for (let k = 0; k < scores.length; k++)
      for (let at = start[k]; at < start[k + 1]; at++) columns[factor[at]][k] += loading[at];
    return columns;
  }

  /** The s of equal rank to a standard normal value, so that it is shifted as a factor is. */
  mixingAt(normal: number): number {
    if (!this.#mixing) return 1;
    this.#scratch[0] = normal;
    this.#mixing.law.fromNormal(this.#scratch, this.#scratch);
    return Math.sqrt(this.#scratch[0] / this.#mixing.df);
  }

  /** Sets `scores` and `probabilities` for a scenario's coordinates. */
  condition(point: Float64Array): void {
    const mixing = this.#mixing ? this.mixingAt(point[this.#factors]) : 1;
    if (this.#columns) {
      this.#weights[0] = -mixing;
      for (let f = 0; f < this.#factors; f++) this.#weights[f + 1] = point[f];
      weightedSumInto(this.#columns, this.#weights, this.scores);
    } else this.#scoreSparse(point, mixing);
    normalCdfInto(this.scores, this.probabilities);
  }

  #scoreSparse(point: Float64Array, mixing: number): void {
    const { scores, barriers, start, factor, loading } = this;
    for (let k = 0, at = 0; k < scores.length; k++) {
      let score = -barriers[k] * mixing;
      for (const end = start[k + 1]; at < end; at++) score += loading[at] * point[factor[at]];
      scores[k] = score;
    }
  }
}
