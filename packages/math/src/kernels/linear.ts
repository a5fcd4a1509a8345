import type { Points } from "../columns.js";
import { kernels, piece, SLOT_SIZE, type Kernels } from "./module.js";
import { addressOf, kernelsFor } from "./resident.js";

/** The slots before these hold the columns of one pass. */
const [SUM, LINES] = [4, 5];

/** Adds slope · (values − centre) to the sum's slot, for several columns in each pass over it. */
class Lines {
  readonly #using: Kernels;
  readonly #count: number;
  #waiting = 0;

  constructor(using: Kernels, count: number) {
    this.#using = using;
    this.#count = count;
  }

  add(values: Float64Array, centre: number, slope: number): void {
    const { slots } = this.#using;
    const { words, numbers } = slots[LINES];
    const k = this.#waiting++;
    words[6 * k] = addressOf(values, this.#using, slots[k]);
    numbers[3 * k + 1] = centre;
    numbers[3 * k + 2] = slope;
    if (this.#waiting === SUM) this.flush();
  }

  flush(): void {
    const { wasm, slots } = this.#using;
    if (this.#waiting > 0)
      wasm.addLines(slots[LINES].address, this.#waiting, slots[SUM].address, this.#count);
    this.#waiting = 0;
  }
}

/** out = Σ weights[k] · columns[k], added from left to right. `out` may be one of the columns. */
export function weightedSumInto(
  columns: Points,
  weights: ArrayLike<number>,
  out: Float64Array,
): void {
  const using = kernelsFor(columns[0]);
  const sum = using.slots[SUM];
  for (let start = 0; start < out.length; start += SLOT_SIZE) {
    const count = Math.min(SLOT_SIZE, out.length - start);
    // Adding to −0 changes nothing, not even the sign of a zero.
    sum.numbers.fill(-0, 0, count);
    const lines = new Lines(using, count);
    for (let k = 0; k < columns.length; k++) lines.add(piece(columns[k], start), 0, weights[k]);
    lines.flush();
    out.set(sum.head(count), start);
  }
}

/** y · (linear + square · y), where y is a point's `column` less `centre`. */
export interface Quadratic {
  readonly column: number;
  readonly centre: number;
  readonly linear: number;
  readonly square: number;
}

/** Adds every term of each point to `out`. */
export function addQuadratics(
  terms: readonly Quadratic[],
  points: Points,
  out: Float64Array,
): void {
  const using = kernelsFor(points[0]);
  const { wasm, slots } = using;
  const sum = slots[SUM];
  for (let start = 0; start < out.length; start += SLOT_SIZE) {
    const count = Math.min(SLOT_SIZE, out.length - start);
    sum.numbers.set(piece(out, start));
    const lines = new Lines(using, count);
    for (const { column, centre, linear, square } of terms)
      if (square === 0) lines.add(piece(points[column], start), centre, linear);
    lines.flush();
    for (const { column, centre, linear, square } of terms) {
      if (square === 0) continue;
      const values = addressOf(piece(points[column], start), using, slots[0]);
      wasm.addQuadratic(values, sum.address, count, centre, linear, square);
    }
    out.set(sum.head(count), start);
  }
}

/**
 * out = 1 where left < right, `onTie` where they are equal, 0 where left > right, and NaN where either
 * is. It takes no branch, which matters when the outcome is a coin toss. `out` may be either column.
 */
export function lessInto(
  left: Float64Array,
  right: Float64Array,
  out: Float64Array,
  onTie: 0 | 1 = 0,
): void {
  const { wasm, slots } = kernels();
  for (let start = 0; start < out.length; start += SLOT_SIZE) {
    const count = Math.min(SLOT_SIZE, out.length - start);
    slots[0].numbers.set(piece(left, start));
    slots[1].numbers.set(piece(right, start));
    wasm.order(slots[0].address, slots[1].address, count, onTie);
    out.set(slots[0].head(count), start);
  }
}
