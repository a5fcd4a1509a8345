import { createColumns, type Points } from "@is/core";

export type Vector = readonly number[];

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function largest(values: ArrayLike<number>): number {
  let peak = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > peak) peak = values[i];
  return peak;
}

export const clamp = (x: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, x));

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

export const scaled = (a: Vector, factor: number): Vector => a.map((x) => x * factor);

/** a + factor × b. */
export const plus = (a: Vector, b: Vector, factor = 1): Vector =>
  a.map((x, j) => x + factor * b[j]);

export const zeros = (dimension: number): Vector => Array.from({ length: dimension }, () => 0);

export const coordinateAxis = (dimension: number, index: number): Vector =>
  Array.from({ length: dimension }, (_, j) => (j === index ? 1 : 0));

/** The direction of a vector, if it has one. */
export function unit(a: Vector): Vector | undefined {
  const peak = largest(a.map(Math.abs));
  const safe = a.map((x) => x / peak);
  const length = norm(safe);
  return length > 0 ? scaled(safe, 1 / length) : undefined;
}

/** The part of `a` at right angles to orthonormal `axes`. */
export const across = (a: Vector, axes: readonly Vector[]): Vector =>
  axes.reduce((rest, axis) => plus(rest, axis, -dot(rest, axis)), a);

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

export function select(points: Points, indices: readonly number[]): Float64Array[] {
  const columns = createColumns(points.length, indices.length);
  columns.forEach((column, j) => {
    const source = points[j];
    for (let i = 0; i < column.length; i++) column[i] = source[indices[i]];
  });
  return columns;
}

/** sum += factor × values. */
export function addScaled(sum: Float64Array, values: Float64Array, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
}

/** Each point's coordinate along `axis`. Sparse axes cost only their non-zero entries. */
export function projectInto(points: Points, axis: Vector, out: Float64Array): void {
  out.fill(0);
  for (let j = 0; j < axis.length; j++) if (axis[j] !== 0) addScaled(out, points[j], axis[j]);
}

export function squaredNormsInto(points: Points, out: Float64Array): void {
  out.fill(0);
  for (const column of points) for (let i = 0; i < out.length; i++) out[i] += column[i] * column[i];
}
