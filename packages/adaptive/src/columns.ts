// Loops over columns of numbers. They take Float64Arrays alone, which keeps their compiled code fast.
import { ask, createColumns, type Pilot, type Points, type Rng } from "@is/core";
import { selectLargest, type Vector } from "@is/math";

/** A workspace keeps at most this many numbers between calls. */
const MOST_KEPT = 2 ** 18;

const SLAB_BYTES = 65_536;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

/** A column of zeros. Short ones share a buffer, since making one costs more than most uses of it. */
export function newColumn(size: number): Float64Array {
  const bytes = 8 * size;
  if (bytes > SLAB_BYTES / 8) return new Float64Array(size);
  if (slabUsed + bytes > slab.byteLength) [slab, slabUsed] = [new ArrayBuffer(SLAB_BYTES), 0];
  slabUsed += bytes;
  return new Float64Array(slab, slabUsed - bytes, size);
}

export function newColumns(count: number, size: number): Float64Array[] {
  if (8 * size > SLAB_BYTES / 8) return createColumns(count, size);
  const columns: Float64Array[] = [];
  for (let j = 0; j < count; j++) columns.push(newColumn(size));
  return columns;
}

/** Asks for `size` evaluations that fill `count` columns. Each attempt at them starts from zeros. */
export function askColumns(
  count: number,
  size: number,
  fill: (out: Points) => void,
): Pilot<Float64Array[]> {
  return ask(size, () => {
    const out = newColumns(count, size);
    fill(out);
    return out;
  });
}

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

/** The value of rank ⌊p·(n − 1)⌋. */
export function quantileOf(values: Float64Array, p: number): number {
  const held = newColumn(values.length);
  held.set(values);
  const fromTop = held.length - Math.floor(p * (held.length - 1));
  selectLargest(held, held.length, fromTop);
  return held[fromTop - 1];
}

export function squaredNormsInto(points: Points, out: Float64Array): void {
  out.fill(0);
  for (let j = 0; j < points.length; j++) {
    const column = points[j];
    for (let i = 0; i < out.length; i++) out[i] += column[i] * column[i];
  }
}

export function toColumns(rows: readonly Vector[], dimension: number): Float64Array[] {
  const columns = newColumns(dimension, rows.length);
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
  indices: ArrayLike<number>,
  out = newColumns(points.length, indices.length),
): Float64Array[] {
  for (let j = 0; j < points.length; j++) {
    const source = points[j];
    const column = out[j];
    for (let i = 0; i < column.length; i++) column[i] = source[indices[i]];
  }
  return out;
}

/** Fisher–Yates, on whole rows. */
export function shuffle(rng: Rng, points: Points): void {
  for (let i = points[0].length - 1; i > 0; i--) {
    const other = Math.floor(rng.uniform() * (i + 1));
    for (const column of points) {
      const held = column[i];
      column[i] = column[other];
      column[other] = held;
    }
  }
}

export function joined(first: Points, second: Points): Float64Array[] {
  const both = newColumns(first.length, first[0].length + second[0].length);
  both.forEach((column, j) => {
    column.set(first[j]);
    column.set(second[j], first[j].length);
  });
  return both;
}
