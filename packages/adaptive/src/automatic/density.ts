import type { Points } from "@is/core";
import { tableSize, writeTable } from "../kernels/mixture-table.js";
import { kernelsWith } from "../kernels/module.js";
import { clamp } from "../numbers.js";
import { workspace } from "./columns.js";
import { isGaussian, isStepped, type Mixture } from "./component.js";
import { steppedLogRatioInto } from "./steps.js";
import { warpedLogRatioInto } from "./warps.js";

/** Points go to the kernel in pieces of about this many numbers, which stay in cache. */
const PIECE_NUMBERS = 16_384;
/** The kernel's columns before the parts: the log ratio, the parts' sum and scratch space. */
const FIRST_PART = 3;

const [borrowOthers, borrowParts] = [workspace(), workspace()];

const roundedUp = (count: number): number => 8 * Math.ceil(count / 8);

/** The log ratios of the components that the kernel does not know, each with its index. */
function otherRatios(mixture: Mixture, points: Points): [number, Float64Array][] {
  if (mixture.every(isGaussian)) return [];
  const others = [...mixture.entries()].flatMap(([k, part]) => (isGaussian(part) ? [] : [{ k, part }]));
  const columns = borrowOthers(others.length, points[0].length);
  return others.map(({ k, part }, index) => {
    if (isStepped(part)) steppedLogRatioInto(part, points, columns[index]);
    else warpedLogRatioInto(part, points, columns[index]);
    return [k, columns[index]];
  });
}

/** Runs the kernel, and copies its first columns to `results`, but for the scratch space. */
function evaluate(mixture: Mixture, points: Points, results: readonly Float64Array[]): void {
  const [dimension, size] = [points.length, points[0].length];
  const firstPoint = FIRST_PART + mixture.length;
  const width = firstPoint + dimension;
  const pieceSize = roundedUp(clamp(PIECE_NUMBERS / width, 64, 1024));
  const base = roundedUp(tableSize(mixture, dimension));
  const kernels = kernelsWith(base + width * pieceSize);
  const { wasm, numbers } = kernels;
  writeTable(kernels, mixture, dimension);
  const others = otherRatios(mixture, points);
  for (let start = 0; start < size; start += pieceSize) {
    const count = Math.min(pieceSize, size - start);
    const rows = roundedUp(count);
    const put = (column: Float64Array, index: number): void =>
      numbers.set(count === size ? column : column.subarray(start, start + count), base + index * rows);
    for (let j = 0; j < dimension; j++) put(points[j], firstPoint + j);
    for (const [k, column] of others) put(column, FIRST_PART + k);
    const table = numbers.byteOffset;
    wasm.mixtureRatio(table, mixture.length, dimension, table + 8 * base, rows, count);
    for (let k = 0; k < results.length; k++) {
      const from = base + rows * (k < 2 ? k : k + 1);
      results[k].set(numbers.subarray(from, from + count), start);
    }
  }
}

/** log(mixture / standard normal) at each point, which is minus the log weight. */
export function logRatios(
  mixture: Mixture,
  points: Points,
  out: Float64Array = new Float64Array(points[0].length),
): Float64Array {
  evaluate(mixture, points, [out]);
  return out;
}

export interface MixtureParts {
  readonly logRatio: Float64Array;
  /** Each component's part of the mixture, up to a factor for each point. */
  readonly parts: Float64Array[];
  readonly sum: Float64Array;
}

/** The log ratio and how it divides among the components, in columns that the next call takes back. */
export function mixtureParts(mixture: Mixture, points: Points): MixtureParts {
  const columns = borrowParts(2 + mixture.length, points[0].length);
  evaluate(mixture, points, columns);
  return { logRatio: columns[0], sum: columns[1], parts: columns.slice(2) };
}
