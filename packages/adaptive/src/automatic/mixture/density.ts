import { dot, expInto, type Points } from "@is/math";
import { kernelsHolding, pieceOf, roundedUp } from "../../kernels/mixture-table.js";
import { newColumn, workspace } from "../../columns.js";
import type { Division } from "../../population/mixture.js";
import type { Cloud } from "../../population/pool.js";
import { isGaussian, isStepped, type Mixture } from "./component.js";
import { steppedLogRatioInto } from "./steps.js";
import { warpedLogRatioInto } from "./warps.js";

/** The kernel's columns before the parts: the log ratio, the parts' sum and scratch space. */
const FIRST_PART = 3;

const [borrowOthers, borrowParts] = [workspace(), workspace()];

/** The log ratios of the components that the kernel does not know, each with its index. */
function otherRatios(mixture: Mixture, points: Points): [number, Float64Array][] {
  if (mixture.every(isGaussian)) return [];
  const others = [...mixture.entries()].flatMap(([k, part]) =>
    isGaussian(part) ? [] : [{ k, part }],
  );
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
  const { kernels, base, pieceSize } = kernelsHolding(mixture, dimension, firstPoint + dimension);
  const { wasm, numbers } = kernels;
  const others = otherRatios(mixture, points);
  for (let start = 0; start < size; start += pieceSize) {
    const count = Math.min(pieceSize, size - start);
    const rows = roundedUp(count);
    const put = (column: Float64Array, index: number): void =>
      numbers.set(pieceOf(column, start, count), base + index * rows);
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
  out: Float64Array = newColumn(points[0].length),
): Float64Array {
  evaluate(mixture, points, [out]);
  return out;
}

/** The log ratio and how it divides among the components, in columns that the next call takes back. */
export function mixtureParts(
  mixture: Mixture,
  points: Points,
): Division & { logRatio: Float64Array } {
  const columns = borrowParts(2 + mixture.length, points[0].length);
  evaluate(mixture, points, columns);
  return { logRatio: columns[0], sum: columns[1], parts: columns.slice(2) };
}

/** The mean square of the terms that `proposal` would give, over their squared mean. */
export function secondMoment(proposal: Mixture, { points, weights, logIdeal }: Cloud): number {
  const terms = logRatios(proposal, points);
  for (let i = 0; i < terms.length; i++) terms[i] = logIdeal[i] - terms[i];
  expInto(terms, terms);
  return dot(weights, terms);
}
