import { distanceAt, hazardAt } from "../pieces.js";

/** A generalised Pareto tail, cut off `reach` beyond its edge; null is for ever. */
export interface AxisTail {
  readonly shape: number;
  readonly scale: number;
  readonly reach: number | null;
}

/** One coordinate's cells: the lower tail if any, the intervals between edges, the upper tail if any. */
export interface Axis {
  readonly edges: readonly number[];
  readonly lower: AxisTail | null;
  readonly upper: AxisTail | null;
}

export type Interval = readonly [number, number];

/** Tails cover whatever the edges leave of the domain. */
export function axisOver(
  [low, high]: Interval,
  edges: readonly number[],
  { shape, scale }: { readonly shape: number; readonly scale?: number | undefined },
): Axis {
  const last = edges.length - 1;
  const tail = (reach: number, width: number): AxisTail | null =>
    reach > 0 ? { shape, scale: scale ?? width, reach: reach < Infinity ? reach : null } : null;
  return {
    edges,
    lower: tail(edges[0] - low, edges[1] - edges[0]),
    upper: tail(high - edges[last], edges[last] - edges[last - 1]),
  };
}

export const cellCount = ({ edges, lower, upper }: Axis): number =>
  edges.length - 1 + (lower ? 1 : 0) + (upper ? 1 : 0);

export const gridSize = (axes: readonly Axis[]): number =>
  axes.reduce((size, axis) => size * cellCount(axis), 1);

const withinReach = (tail: AxisTail): number =>
  tail.reach === null ? 1 : -Math.expm1(-hazardAt(tail, tail.reach));

/** The integral of a tail whose height at the edge is 1. */
export const tailSize = (tail: AxisTail): number => tail.scale * withinReach(tail);

const tailQuantile = (tail: AxisTail, u: number): number =>
  distanceAt(tail, -Math.log1p(-u * withinReach(tail)));

function tailLogDensity(tail: AxisTail, excess: number): number {
  if (excess > (tail.reach ?? Infinity)) return -Infinity;
  return -(1 + tail.shape) * hazardAt(tail, excess) - Math.log(tailSize(tail));
}

/** The point of a cell at the fraction `u` of its probability. */
export function pointIn({ edges, lower, upper }: Axis, cell: number, u: number): number {
  const k = lower ? cell - 1 : cell;
  if (k < 0) return edges[0] - tailQuantile(lower!, u);
  if (k === edges.length - 1) return edges[k] + tailQuantile(upper!, u);
  return edges[k] + u * (edges[k + 1] - edges[k]);
}

/** The cell that holds `x`, or the nearest. */
export function cellAt({ edges, lower, upper }: Axis, x: number): number {
  if (x < edges[0]) return 0;
  let below = 0;
  let above = upper ? edges.length : edges.length - 1;
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (x >= edges[middle]) below = middle;
    else above = middle;
  }
  return lower ? below + 1 : below;
}

/** The log density of `x` given its cell. It is −∞ outside the axis. */
export function logDensityIn({ edges, lower, upper }: Axis, cell: number, x: number): number {
  const k = lower ? cell - 1 : cell;
  if (k < 0) return tailLogDensity(lower!, edges[0] - x);
  if (k === edges.length - 1) return tailLogDensity(upper!, x - edges[k]);
  return x < edges[k] || x > edges[k + 1] ? -Infinity : -Math.log(edges[k + 1] - edges[k]);
}

/** Calls `visit` on each line of cells along one axis. The last axis runs fastest. */
export function forEachLine(
  axes: readonly Axis[],
  along: number,
  visit: (first: number, stride: number, count: number) => void,
): void {
  const [size, stride] = [gridSize(axes), gridSize(axes.slice(along + 1))];
  const count = cellCount(axes[along]);
  for (let block = 0; block < size; block += stride * count)
    for (let offset = 0; offset < stride; offset++) visit(block + offset, stride, count);
}
