import { normalCdf } from "@is/core";

const LOWEST = -37;
const HIGHEST = 8.5;
const CELLS_PER_UNIT = 128;
const CELLS = (HIGHEST - LOWEST) * CELLS_PER_UNIT;

let cubics: Float64Array | undefined;

export const normalDensity = (x: number): number => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

function tabulate(): Float64Array {
  const table = new Float64Array(4 * CELLS);
  let left = normalCdf(LOWEST);
  let leftSlope = normalDensity(LOWEST) / CELLS_PER_UNIT;
  for (let at = 0; at < table.length; at += 4) {
    const x = LOWEST + (at / 4 + 1) / CELLS_PER_UNIT;
    const right = normalCdf(x);
    const rightSlope = normalDensity(x) / CELLS_PER_UNIT;
    table[at] = left;
    table[at + 1] = leftSlope;
    table[at + 2] = 3 * (right - left) - 2 * leftSlope - rightSlope;
    table[at + 3] = 2 * (left - right) + leftSlope + rightSlope;
    left = right;
    leftSlope = rightSlope;
  }
  return table;
}

/** Φ by cubic Hermite interpolation. Relative error: under 1e-7 above −9, and 2e-5 down to −37. */
export function normalCdfInto(scores: Float64Array, out: Float64Array): void {
  const table = (cubics ??= tabulate());
  // Bundling turns a module's constants into variables, which the loop would reload.
  const lowest = +LOWEST;
  const perUnit = +CELLS_PER_UNIT;
  const cells = CELLS | 0;
  for (let k = 0, count = scores.length; k < count; k++) {
    const position = (scores[k] - lowest) * perUnit;
    if (position >= 0 && position < cells) {
      const cell = position | 0;
      const t = position - cell;
      const at = cell << 2;
      out[k] = table[at] + t * (table[at + 1] + t * (table[at + 2] + t * table[at + 3]));
    } else out[k] = position < 0 ? 0 : 1;
  }
}
