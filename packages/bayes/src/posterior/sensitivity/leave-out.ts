import { createColumns, type Points } from "@is/core";
import { leaveOneOut } from "../../loo/psis.js";
import type { ModelPosterior } from "../model/build.js";
import type { Section } from "./sample.js";

/** A likelihood that can be read row by row. */
export type Pointwise = Pick<ModelPosterior, "rows" | "pointwise">;

/** Each group of rows costs a pass over all of them, so the time grows as the square of this. */
export const MOST_ROWS = 25_000;
/** Log likelihoods held at once: 128 MB. */
const MOST_HELD = 16_000_000;
const FEWEST_DRAWS = 4000;
const BATCH = 128;

/** Reads a row's log likelihood at every draw, holding only `room` numbers of neighbouring rows. */
export function rowReader(
  model: Pointwise,
  free: Points,
  room = MOST_HELD,
): (row: number) => Float64Array {
  const draws = free[0].length;
  const width = Math.min(model.rows, Math.max(1, Math.floor(room / draws)));
  const held = createColumns(width, draws);
  const scratch = createColumns(model.rows, BATCH);
  let first = -1;

  function load(): void {
    for (let at = 0; at < draws; at += BATCH) {
      const size = Math.min(BATCH, draws - at);
      const out = size === BATCH ? scratch : scratch.map((column) => column.subarray(0, size));
      model.pointwise(
        free.map((column) => column.subarray(at, at + size)),
        out,
      );
      out.slice(first, first + width).forEach((column, j) => held[j].set(column, at));
    }
  }

  return (row) => {
    const wanted = row - (row % width);
    if (wanted !== first) {
      first = wanted;
      load();
    }
    return held[row - first].slice();
  };
}

/** Leave-one-out from the weighted draws. Even thinning keeps each stratum's share of them. */
export function leaveOut(model: Pointwise, free: Points, logWeights: Float64Array): Section {
  const live = Uint32Array.from(logWeights.keys()).filter((i) => logWeights[i] > -Infinity);
  const count = Math.min(live.length, Math.max(FEWEST_DRAWS, Math.floor(MOST_HELD / model.rows)));
  const thinned = (column: Float64Array): Float64Array =>
    new Float64Array(count).map((_, k) => column[live[Math.floor((k * live.length) / count)]]);
  const { estimates, notes, details } = leaveOneOut({
    observations: model.rows,
    logLikelihood: rowReader(model, free.map(thinned)),
    logWeights: thinned(logWeights),
  });
  const thinning = `Leave-one-out used ${count} of the ${logWeights.length} draws, to bound its memory.`;
  return {
    estimates: Object.fromEntries(
      Object.entries(estimates).map(([name, each]) => [name, { ...each, incidental: true }]),
    ),
    notes: count < live.length ? [...notes, thinning] : notes,
    details: { loo: { ...details, draws: count } },
  };
}
