import { BATCH_SIZE, createColumns, type Points } from "@is/core";
import type { Vector } from "@is/math";
import type { Posterior } from "../posterior.js";

/** Calls `visit` on each batch of `points`, with the batch's first row and the row after its last. */
export function inBatches(
  points: Points,
  visit: (batch: Points, start: number, end: number) => void,
): void {
  for (let start = 0; start < points[0].length; start += BATCH_SIZE) {
    const end = Math.min(start + BATCH_SIZE, points[0].length);
    const batch = points.map((column) => column.subarray(start, end));
    visit(batch, start, end);
  }
}

/** A posterior's log density, and the count of what the pilot has spent on it. */
export class Target {
  readonly dimension: number;
  readonly #posterior: Posterior;
  evaluations = 0;

  constructor(posterior: Posterior) {
    this.#posterior = posterior;
    this.dimension = posterior.dimension;
  }

  logDensity(points: Points): Float64Array {
    const [logPrior, logLikelihood] = createColumns(2, points[0].length);
    inBatches(points, (batch, start, end) => {
      const [prior, likelihood] = [logPrior, logLikelihood].map((all) => all.subarray(start, end));
      this.#posterior.evaluate(batch, prior, likelihood);
    });
    this.evaluations += logPrior.length;
    return logPrior.map((prior, i) => (prior === -Infinity ? prior : prior + logLikelihood[i]));
  }

  /** The log density at a few points given as rows, in one batch. */
  at(rows: readonly Vector[]): Float64Array {
    const points = createColumns(this.dimension, rows.length);
    rows.forEach((row, i) => row.forEach((value, j) => (points[j][i] = value)));
    return this.logDensity(points);
  }
}
