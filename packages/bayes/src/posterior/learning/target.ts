import { ask, type Density, type Pilot } from "@is/core";
import { BATCH_SIZE, createColumns, type Points, type Vector } from "@is/math";
import type { Posterior } from "../posterior.js";

/** The same columns, a batch of rows at a time. */
export function* batchesOf(columns: Points): Generator<Points> {
  for (let start = 0; start < columns[0].length; start += BATCH_SIZE)
    yield columns.map((column) => column.subarray(start, start + BATCH_SIZE));
}

export function logDensityOf(density: Density, points: Points): Float64Array {
  const sum = new Float64Array(points[0].length);
  for (const [out, ...batch] of batchesOf([sum, ...points])) density.addLogDensity(batch, out);
  return sum;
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

  *logDensity(points: Points): Pilot<Float64Array> {
    const [logPrior, logLikelihood] = createColumns(2, points[0].length);
    for (const [prior, likelihood, ...batch] of batchesOf([logPrior, logLikelihood, ...points]))
      yield* ask(prior.length, () => this.#posterior.evaluate(batch, prior, likelihood));
    this.evaluations += logPrior.length;
    return logPrior.map((prior, i) => (prior === -Infinity ? prior : prior + logLikelihood[i]));
  }

  /** The log density at a few points given as rows. */
  at(rows: readonly Vector[]): Pilot<Float64Array> {
    const points = createColumns(this.dimension, rows.length);
    rows.forEach((row, i) => row.forEach((value, j) => (points[j][i] = value)));
    return this.logDensity(points);
  }
}
