import { ask, type Density, type Pilot } from "@is/core";
import { BATCH_SIZE, createColumns, plus, type Matrix, type Points, type Vector } from "@is/math";
import type { Branch, Posterior } from "../posterior.js";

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

/** A log density to climb. */
export interface Surface {
  readonly dimension: number;
  /** All that the pilot has spent, on this surface and on others. */
  spent(): number;
  /** The log density at a few points given as rows. */
  at(rows: readonly Vector[]): Pilot<Float64Array>;
}

export function columnsOf(dimension: number, rows: readonly Vector[]): Points {
  const points = createColumns(dimension, rows.length);
  rows.forEach((row, i) => row.forEach((value, j) => (points[j][i] = value)));
  return points;
}

/** origin + Σ steps × axes. */
export const moved = (origin: Vector, axes: Matrix, steps: Vector): Vector =>
  axes.reduce((point, axis, k) => plus(point, axis, steps[k]), origin);

/** A posterior's log density, and the count of what the pilot has spent on it. */
export class Target implements Surface {
  readonly dimension: number;
  readonly posterior: Posterior;
  evaluations = 0;

  constructor(posterior: Posterior) {
    this.posterior = posterior;
    this.dimension = posterior.dimension;
  }

  spent(): number {
    return this.evaluations;
  }

  *logDensity(
    points: Points,
    model: Pick<Posterior, "evaluate"> = this.posterior,
  ): Pilot<Float64Array> {
    const [logPrior, logLikelihood] = createColumns(2, points[0].length);
    for (const [prior, likelihood, ...batch] of batchesOf([logPrior, logLikelihood, ...points]))
      yield* ask(prior.length, () => model.evaluate(batch, prior, likelihood));
    this.evaluations += logPrior.length;
    return logPrior.map((prior, i) => (prior === -Infinity ? prior : prior + logLikelihood[i]));
  }

  at(rows: readonly Vector[]): Pilot<Float64Array> {
    return this.logDensity(columnsOf(this.dimension, rows));
  }

  /** The posterior under one branch of the likelihood, or under some rows of that branch. */
  under(branch: Branch, dataRows?: readonly number[]): Surface {
    const evaluate: Posterior["evaluate"] = (...columns) => branch.evaluate(...columns, dataRows);
    return {
      dimension: this.dimension,
      spent: () => this.evaluations,
      at: (rows) => this.logDensity(columnsOf(this.dimension, rows), { evaluate }),
    };
  }
}
