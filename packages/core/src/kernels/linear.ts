import type { Points } from "../contracts/density.js";
import { kernels, piece, SLOT_SIZE } from "./module.js";

/** out = Σ weights[k] · columns[k], added from left to right. `out` may be one of the columns. */
export function weightedSumInto(
  columns: Points,
  weights: ArrayLike<number>,
  out: Float64Array,
): void {
  const { wasm, slots } = kernels();
  const [values, sum] = slots;
  for (let start = 0; start < out.length; start += SLOT_SIZE) {
    const count = Math.min(SLOT_SIZE, out.length - start);
    // Adding to −0 changes nothing, not even the sign of a zero.
    sum.numbers.fill(-0, 0, count);
    for (let k = 0; k < columns.length; k++) {
      values.numbers.set(piece(columns[k], start));
      wasm.addScaled(values.address, sum.address, count, weights[k]);
    }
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
  const { wasm, slots } = kernels();
  const [values, sum] = slots;
  for (let start = 0; start < out.length; start += SLOT_SIZE) {
    const count = Math.min(SLOT_SIZE, out.length - start);
    sum.numbers.set(piece(out, start));
    for (const { column, centre, linear, square } of terms) {
      values.numbers.set(piece(points[column], start));
      wasm.addQuadratic(values.address, sum.address, count, centre, linear, square);
    }
    out.set(sum.head(count), start);
  }
}
