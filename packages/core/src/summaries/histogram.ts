import type { Histogram } from "../contracts/chart.js";
import type { Draws } from "../tally/draws.js";

const BINS = 40;
/** The share of the weight that may lie beyond each end, so that a long tail does not flatten the rest. */
const TRIMMED = 0.002;

/** Whole numbers get bins of a whole width, centred on them, or the picture would be a comb. */
function edgesOver(least: number, most: number, isWhole: boolean): number[] {
  const from = (start: number, width: number, bins: number): number[] =>
    Array.from({ length: bins + 1 }, (_, k) => start + k * width);
  const size = Math.max(Math.abs(least), Math.abs(most));
  if (isWhole && size < 2 ** 50) {
    const count = Math.ceil(most) - Math.floor(least) + 1;
    const width = Math.ceil(count / BINS);
    return from(Math.floor(least) - 0.5, width, Math.ceil(count / width));
  }
  const width = most / BINS - least / BINS;
  // Half a bin to spare at each end keeps the extreme values inside.
  if (width > 4 * Number.EPSILON * size) return from(least - width / 2, width, BINS + 1);
  return from(least - 0.005 * size, 0.01 * size, 1);
}

/**
 * A chart's histogram of weighted draws, as a density; null if no finite value has any weight.
 * It spans all but 0.2% of the weight at each end, and every value in `include`.
 * Each bin holds its upper edge.
 */
export function weightedHistogram(
  { values, logWeights, mass }: Pick<Draws, "values"> & Partial<Draws>,
  { include = [] }: { readonly include?: readonly number[] } = {},
): Histogram | null {
  const logs = values.map((_, i) => (logWeights?.[i] ?? 0) + Math.log(mass?.[i] ?? 1));
  const rows = [...values.keys()]
    .filter((i) => Number.isFinite(values[i]) && logs[i] > -Infinity)
    .sort((a, b) => values[a] - values[b]);
  if (rows.length === 0) return null;
  const peak = rows.reduce((most, i) => Math.max(most, logs[i]), -Infinity);
  const weights = logs.map((log) => Math.exp(log - peak));
  const total = rows.reduce((sum, i) => sum + weights[i], 0);

  function endOf(order: readonly number[]): number {
    let passed = 0;
    return values[order.find((i) => (passed += weights[i]) > TRIMMED * total) ?? order[0]];
  }
  const shown = [endOf(rows), endOf(rows.toReversed()), ...include.filter(Number.isFinite)];
  const isWhole = rows.every((i) => Number.isInteger(values[i]));
  const edges = edgesOver(Math.min(...shown), Math.max(...shown), isWhole);
  const width = edges[1] - edges[0];
  const heights = edges.slice(1).fill(0);
  for (const i of rows) {
    const bin = Math.ceil((values[i] - edges[0]) / width) - 1;
    if (bin >= 0 && bin < heights.length) heights[bin] += weights[i] / total / width;
  }
  return { kind: "histogram", edges, heights };
}
