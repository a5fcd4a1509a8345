import { normalQuantileInto, scratchColumns, type Points, type Rng } from "@is/core";
import { clamp, spreadEvenly } from "@is/math";
import { kernelsHolding, pieceOf, roundedUp } from "../../kernels/mixture-table.js";
import { newColumns } from "../../columns.js";
import { isStepped, isWarped, MAX_AXES, type Mixture } from "./component.js";
import { placeStepped } from "./steps.js";
import { placeWarped } from "./warps.js";

/** Where each component's rows end, when every row picks its component independently. */
function independentEnds(rng: Rng, mixture: Mixture, size: number): number[] {
  const picks = new Float64Array(size);
  rng.fillUniform(picks);
  let cumulative = 0;
  return mixture.map(({ share }) => {
    cumulative += share;
    return picks.reduce((count, pick) => count + Number(pick < cumulative), 0);
  });
}

/** Where each component's rows end, when each gets share × size rows, rounded without bias. */
function systematicEnds(rng: Rng, mixture: Mixture, size: number): number[] {
  let cumulative = rng.uniform();
  return mixture.map(({ share }) => Math.min(size, Math.floor((cumulative += share * size))));
}

/** Turns the rows of each normal component from standard normals into its draws. */
function placeNormals(
  mixture: Mixture,
  ends: readonly number[],
  leading: Points,
  points: Points,
): void {
  const [dimension, size] = [points.length, points[0].length];
  const columns = [...points, ...leading];
  const { kernels, base, pieceSize } = kernelsHolding(mixture, dimension, columns.length);
  const { wasm, numbers, words } = kernels;
  const table = numbers.byteOffset;
  for (let start = 0; start < size; start += pieceSize) {
    const count = Math.min(pieceSize, size - start);
    const rows = roundedUp(count);
    for (let j = 0; j < columns.length; j++)
      numbers.set(pieceOf(columns[j], start, count), base + j * rows);
    const endsCell = base + columns.length * rows + 1;
    for (let k = 0; k < ends.length; k++)
      words[2 * endsCell + k] = clamp(ends[k] - start, 0, count);
    wasm.place(
      table,
      mixture.length,
      table + 8 * endsCell,
      dimension,
      leading.length,
      table + 8 * base,
      rows,
    );
    for (let j = 0; j < dimension; j++)
      points[j].set(numbers.subarray(base + j * rows, base + j * rows + count), start);
  }
}

/**
 * How the draws of one batch relate: not at all; through each component's exact share; or also as
 * a quasi-random set within each component (for at most 4096 draws). Batch means are unbiased in all.
 */
export type Spread = "independent" | "stratified" | "even";

/** Returns a function that fills a batch with draws, grouped by component. */
export function mixtureDraws(
  mixture: Mixture,
  dimension: number,
  spread: Spread,
): (rng: Rng, points: Points) => void {
  const leadingColumns = scratchColumns(Math.min(dimension, MAX_AXES));
  const allocate = spread === "independent" ? independentEnds : systematicEnds;
  return (rng, points) => {
    const size = points[0].length;
    const ends = allocate(rng, mixture, size).with(-1, size);
    const rows = ends.map((end, k) => [k > 0 ? ends[k - 1] : 0, end] as const);
    const leading = leadingColumns(size);
    if (spread === "even") {
      for (const column of leading) rng.fillUniform(column);
      for (const [start, end] of rows) spreadEvenly(rng, leading, start, end);
      for (const column of leading) normalQuantileInto(column, column);
    } else for (const column of leading) rng.fillNormal(column);
    for (const column of points) rng.fillNormal(column);
    placeNormals(mixture, ends, leading, points);
    mixture.forEach((component, k) => {
      if (isStepped(component)) placeStepped(component, leading, points, rows[k]);
      else if (isWarped(component)) placeWarped(component, leading, points, rows[k]);
    });
  };
}

/** `size` stratified draws, in new columns. */
export function drawFrom(rng: Rng, mixture: Mixture, dimension: number, size: number): Points {
  const points = newColumns(dimension, size);
  mixtureDraws(mixture, dimension, "stratified")(rng, points);
  return points;
}
