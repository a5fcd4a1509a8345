/** A batch of points: one column for each coordinate, all of one length. */
export type Points = readonly Float64Array[];

/** Draws in a batch: enough to hide call overhead, few enough for columns to stay in cache. */
export const BATCH_SIZE = 1024;

/** `count` zeroed columns of `size` numbers. */
export function createColumns(count: number, size: number): Float64Array[] {
  const all = new Float64Array(count * size);
  const columns: Float64Array[] = [];
  for (let j = 0; j < count; j++) columns.push(all.subarray(j * size, (j + 1) * size));
  return columns;
}

/** Reusable columns: each call gives `count` of the size asked for, holding old values. */
export function scratchColumns(count: number): (size: number) => Float64Array[] {
  let storage = createColumns(count, 0);
  let capacity = 0;
  let views = storage;
  let viewSize = 0;
  return (size) => {
    if (size === viewSize) return views;
    if (size > capacity) [storage, capacity] = [createColumns(count, size), size];
    views = storage.map((column) => column.subarray(0, size));
    viewSize = size;
    return views;
  };
}

/** Whether two batches of the same number of columns hold the same points. */
export const isSameBatch = (a: Points, b: Points): boolean =>
  a.every(
    (column, j) => column.length === b[j].length && column.every((x, i) => Object.is(x, b[j][i])),
  );

export const pointAt = (points: Points, index: number): number[] =>
  points.map((column) => column[index]);

export function scaleBy(values: Float64Array, factor: number): void {
  for (let i = 0; i < values.length; i++) values[i] *= factor;
}

/** sum += factor × values. */
export function addScaled(sum: Float64Array, values: Float64Array, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
}

/** A new column that holds `a` and then `b`. */
export function joined(a: Float64Array, b: Float64Array): Float64Array {
  const both = new Float64Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}
