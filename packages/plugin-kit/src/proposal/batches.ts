import { BATCH_SIZE, createColumns } from "@is/core";
import type { Density, Points, Proposal, Rng } from "@is/core";

export type Source = Pick<Proposal, "dimension" | "draw">;

export const slice = (points: Points, start: number, end?: number): Points =>
  points.map((column) => column.subarray(start, end));

/** Fills `points` in batches of the size that samplers use. */
export function drawInto(source: Source, rng: Rng, points: Points): void {
  for (let start = 0; start < points[0].length; start += BATCH_SIZE)
    source.draw(rng, slice(points, start, start + BATCH_SIZE));
}

/** Fresh draws. Whatever the source leaves unwritten is NaN. */
export function drawPoints(source: Source, rng: Rng, count: number): Points {
  const points = createColumns(source.dimension, count).map((column) => column.fill(NaN));
  drawInto(source, rng, points);
  return points;
}

/** Each point's log density, added to `offset`. */
export function logDensities(density: Density, points: Points, offset = 0): Float64Array {
  const sum = new Float64Array(points[0].length).fill(offset);
  for (let start = 0; start < sum.length; start += BATCH_SIZE) {
    const end = start + BATCH_SIZE;
    density.addLogDensity(slice(points, start, end), sum.subarray(start, end));
  }
  return sum;
}

/** Independent draws from a mixture of sources, grouped by source. Returns each one's count. */
export function drawMixed(
  parts: readonly { readonly share: number; readonly proposal: Source }[],
  rng: Rng,
  points: Points,
): number[] {
  let start = 0;
  let shareLeft = 1;
  return parts.map(({ share, proposal }, k) => {
    const chance = k === parts.length - 1 ? 1 : share / shareLeft;
    let count = 0;
    for (let i = start; i < points[0].length; i++) if (rng.uniform() < chance) count++;
    drawInto(proposal, rng, slice(points, start, start + count));
    start += count;
    shareLeft -= share;
    return count;
  });
}

export function formatPoint(points: Points, index: number): string {
  const shown = points.slice(0, 8).map((column) => column[index]);
  return `(${shown.join(", ")}${points.length > shown.length ? ", …" : ""})`;
}
