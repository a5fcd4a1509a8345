// A mixture as the kernels read it, in cells of 8 bytes that hold a number or an integer:
//
//   a normal:        axis count, constant, precision of the other directions, then each axis
//   an axis:         entry count, centre, precision, then a coordinate and a weight for each entry
//   any other kind:  −1
//
// Precisions are halved. An axis lists only the entries that are not 0.
import { clamp } from "@is/math";
import { isGaussian, type Gaussian, type Mixture } from "../automatic/mixture/component.js";
import { kernelsWith, type Kernels } from "./module.js";

/** The most cells that a mixture's table can need. */
function tableSize(mixture: Mixture, dimension: number): number {
  let size = 0;
  for (const part of mixture)
    size += isGaussian(part) ? 3 + part.axes.length * (3 + 2 * dimension) : 1;
  return size;
}

function writeNormal(
  { numbers, words }: Kernels,
  start: number,
  { share, axes, centres, scales, rest }: Gaussian,
  dimension: number,
): number {
  let constant = Math.log(share) - (dimension - axes.length) * Math.log(rest);
  let cell = start + 3;
  for (let k = 0; k < axes.length; k++) {
    const axis = axes[k];
    const head = cell;
    constant -= Math.log(scales[k]);
    numbers[head + 1] = centres[k];
    numbers[head + 2] = 0.5 / (scales[k] * scales[k]);
    cell += 3;
    for (let j = 0; j < dimension; j++) {
      if (axis[j] === 0) continue;
      words[2 * cell] = j;
      numbers[cell + 1] = axis[j];
      cell += 2;
    }
    words[2 * head] = (cell - head - 3) / 2;
  }
  words[2 * start] = axes.length;
  numbers[start + 1] = constant;
  numbers[start + 2] = 0.5 / (rest * rest);
  return cell;
}

const written = new WeakMap<Kernels, { readonly mixture: Mixture; readonly dimension: number }>();

/** Puts the table at the start of the kernels' free memory, unless it is there already. */
function writeTable(kernels: Kernels, mixture: Mixture, dimension: number): void {
  const present = written.get(kernels);
  if (present?.mixture === mixture && present.dimension === dimension) return;
  let cell = 0;
  for (const part of mixture) {
    if (isGaussian(part)) cell = writeNormal(kernels, cell, part, dimension);
    else kernels.words[2 * cell++] = -1;
  }
  written.set(kernels, { mixture, dimension });
}

/** Points go to a kernel in pieces of about this many numbers, which stay in cache. */
const PIECE_NUMBERS = 16_384;

/** Kernels work on 8 rows at a time. */
export const roundedUp = (count: number): number => 8 * Math.ceil(count / 8);

/** Kernels that hold a mixture's table, with room from cell `base` on for columns of `pieceSize` rows. */
export function kernelsHolding(
  mixture: Mixture,
  dimension: number,
  columns: number,
): { kernels: Kernels; base: number; pieceSize: number } {
  const pieceSize = roundedUp(clamp(PIECE_NUMBERS / columns, 64, 1024));
  const base = roundedUp(tableSize(mixture, dimension));
  const kernels = kernelsWith(base + columns * pieceSize + mixture.length + 8);
  writeTable(kernels, mixture, dimension);
  return { kernels, base, pieceSize };
}

/** Part of a column, without the cost of a new view if that is the whole. */
export const pieceOf = (column: Float64Array, start: number, count: number): Float64Array =>
  count === column.length ? column : column.subarray(start, start + count);
