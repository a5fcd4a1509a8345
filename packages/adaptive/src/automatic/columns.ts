// Loops over columns of numbers. They take Float64Arrays alone, which keeps their compiled code fast.
import { createColumns, type Points } from "@is/core";
import type { Vector } from "./vectors.js";

/** A workspace keeps at most this many numbers between calls. */
const MOST_KEPT = 2 ** 18;

/** Returns a function that lends columns, which hold old values and which its next call takes back. */
export function workspace(): (count: number, size: number) => Float64Array[] {
  let storage = new ArrayBuffer(0);
  return (count, size) => {
    if (count * size > MOST_KEPT) return createColumns(count, size);
    if (8 * count * size > storage.byteLength)
      storage = new ArrayBuffer(8 * Math.min(MOST_KEPT, 2 * count * size));
    const columns: Float64Array[] = [];
    for (let j = 0; j < count; j++) columns.push(new Float64Array(storage, 8 * j * size, size));
    return columns;
  };
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function peakOf(values: Float64Array): number {
  let peak = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > peak) peak = values[i];
  return peak;
}

/** Σ a × b. Two running sums let the additions overlap. */
export function sumOfProducts(a: Float64Array, b: Float64Array): number {
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < a.length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd + (i === a.length ? a[i - 1] * b[i - 1] : 0);
}

export function scaleBy(values: Float64Array, factor: number): void {
  for (let i = 0; i < values.length; i++) values[i] *= factor;
}

/** sum += factor × values. */
export function addScaled(sum: Float64Array, values: Float64Array, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
}

/** out += Σ axis[j] × points[j], for four j from `j` on. One pass for four halves the time. */
function addFour(points: Points, axis: Vector, j: number, out: Float64Array): void {
  const [a, b, c, d] = [points[j], points[j + 1], points[j + 2], points[j + 3]];
  const [p, q, r, s] = [axis[j], axis[j + 1], axis[j + 2], axis[j + 3]];
  if (p === 0 && q === 0 && r === 0 && s === 0) return;
  for (let i = 0; i < out.length; i++) out[i] += p * a[i] + q * b[i] + (r * c[i] + s * d[i]);
}

function addTwo(points: Points, axis: Vector, j: number, out: Float64Array): void {
  const [a, b, p, q] = [points[j], points[j + 1], axis[j], axis[j + 1]];
  for (let i = 0; i < out.length; i++) out[i] += p * a[i] + q * b[i];
}

/** Each point's coordinate along `axis`. Runs of zeros in a sparse axis cost nothing. */
export function projectInto(points: Points, axis: Vector, out: Float64Array): void {
  out.fill(0);
  let j = 0;
  for (; j + 4 <= axis.length; j += 4) addFour(points, axis, j, out);
  for (; j + 2 <= axis.length; j += 2) addTwo(points, axis, j, out);
  if (j < axis.length) addScaled(out, points[j], axis[j]);
}

export function squaredNormsInto(points: Points, out: Float64Array): void {
  out.fill(0);
  for (let j = 0; j < points.length; j++) {
    const column = points[j];
    for (let i = 0; i < out.length; i++) out[i] += column[i] * column[i];
  }
}

export const pointAt = (points: Points, index: number): Vector =>
  points.map((column) => column[index]);

export function toColumns(rows: readonly Vector[], dimension: number): Float64Array[] {
  const columns = createColumns(dimension, rows.length);
  rows.forEach((row, i) => {
    for (let j = 0; j < dimension; j++) columns[j][i] = row[j];
  });
  return columns;
}

/** The indices below `count` that pass a test. */
export function indicesWhere(count: number, test: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let i = 0; i < count; i++) if (test(i)) indices.push(i);
  return indices;
}

/** The chosen rows of `points`, written to `out` or to new columns. */
export function select(
  points: Points,
  indices: readonly number[],
  out = createColumns(points.length, indices.length),
): Float64Array[] {
  for (let j = 0; j < points.length; j++) {
    const source = points[j];
    const column = out[j];
    for (let i = 0; i < column.length; i++) column[i] = source[indices[i]];
  }
  return out;
}

export function joined(first: Points, second: Points): Float64Array[] {
  const both = createColumns(first.length, first[0].length + second[0].length);
  both.forEach((column, j) => {
    column.set(first[j]);
    column.set(second[j], first[j].length);
  });
  return both;
}
