import type { Points } from "@is/core";
import { countUpTo } from "@is/math";
import { brief } from "./report.js";

/** Points sorted into ordered cells. Every run of neighbouring cells is a region to test. */
export interface Partition {
  readonly cellCount: number;
  readonly cellOf: (point: number) => number;
  /** Words for the cells from `first` to `last`. */
  readonly describe: (first: number, last: number) => string;
}

const CUT_LEVELS = [0.003, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 0.99, 0.997];

/** Each coordinate is paired with this many before it, so the work stays linear in dimension. */
const MOST_PAIRED = 8;

function quantiles(values: Float64Array, levels: readonly number[]): number[] {
  const sorted = values.slice().sort();
  return levels.map((level) => sorted[Math.floor(level * sorted.length)]);
}

export function byValue(name: string, values: Float64Array): Partition {
  const cuts = Float64Array.from(new Set(quantiles(values, CUT_LEVELS)));
  return {
    cellCount: cuts.length + 1,
    cellOf: (point) => countUpTo(cuts, values[point]),
    describe(first, last) {
      const from = first > 0 ? `${brief(cuts[first - 1])} ≤ ` : "";
      const to = last < cuts.length ? ` < ${brief(cuts[last])}` : "";
      return from || to ? `where ${from}${name}${to}` : "in all";
    },
  };
}

const QUADRANTS = ["both low", "both high", "low and high", "high and low"];

/** Each coordinate alone, then the quadrants of pairs, which show faults of dependence. */
export function byCoordinates(points: Points): Partition[] {
  const partitions = points.map((column, j) => byValue(`x[${j}]`, column));
  const highs = points.map((column) => {
    const [median, top] = quantiles(column, [0.5, 0.99]);
    // A discrete coordinate's median may be its greatest value.
    return Uint8Array.from(column, (x) => Number(median < top ? x > median : x >= median));
  });
  for (let j = 0; j < points.length; j++)
    for (let k = Math.max(0, j - MOST_PAIRED); k < j; k++)
      partitions.push({
        cellCount: QUADRANTS.length,
        cellOf: (point) => 2 * (highs[k][point] ^ highs[j][point]) + highs[k][point],
        describe: (first, last) =>
          `where x[${k}] and x[${j}] are ${QUADRANTS.slice(first, last + 1).join(", or ")}`,
      });
  return partitions;
}
