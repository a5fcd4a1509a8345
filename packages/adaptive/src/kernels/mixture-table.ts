// A mixture as assembly/ratio.ts reads it, in cells of 8 bytes that hold a number or an integer:
//
//   a normal:        axis count, constant, precision of the other directions, then each axis
//   an axis:         entry count, centre, precision, then a coordinate and a weight for each entry
//   any other kind:  −1
//
// Precisions are halved. An axis lists only the entries that are not 0.
import { isGaussian, type Gaussian, type Mixture } from "../automatic/component.js";
import type { Kernels } from "./module.js";

/** The most cells that a mixture's table can need. */
export function tableSize(mixture: Mixture, dimension: number): number {
  let size = 0;
  for (const part of mixture) size += isGaussian(part) ? 3 + part.axes.length * (3 + 2 * dimension) : 1;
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
export function writeTable(kernels: Kernels, mixture: Mixture, dimension: number): void {
  const present = written.get(kernels);
  if (present?.mixture === mixture && present.dimension === dimension) return;
  let cell = 0;
  for (const part of mixture) {
    if (isGaussian(part)) cell = writeNormal(kernels, cell, part, dimension);
    else kernels.words[2 * cell++] = -1;
  }
  written.set(kernels, { mixture, dimension });
}
