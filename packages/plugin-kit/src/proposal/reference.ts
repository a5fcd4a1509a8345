import { createColumns, type Points, type Proposal } from "@is/core";
import { ContinuousMargin, discreteMargin, looksDiscrete, type DiscreteMargin } from "./margins.js";

/** The share of the reference that lies beyond the pilot draws, over all coordinates. */
const OUTSIDE = 0.1;

/** Keeps the correlation matrix positive definite whatever the draws. */
const SHRINK = 1 - 1e-6;

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[i] * b[i];
  return sum;
}

/** Rows of the Cholesky factor of the scores' correlation about 0. */
function correlationFactor(scores: Points): Float64Array[] {
  const norms = scores.map((column) => Math.sqrt(dot(column, column)));
  const rows = createColumns(scores.length, scores.length);
  for (const [j, row] of rows.entries()) {
    for (let k = 0; k < j; k++) {
      const correlation = (SHRINK * dot(scores[j], scores[k])) / (norms[j] * norms[k]);
      row[k] = (correlation - dot(row, rows[k], k)) / rows[k][k];
    }
    row[j] = Math.sqrt(1 - dot(row, row, j));
  }
  return rows;
}

/**
 * A proposal that resembles the pilot draws and whose density is known exactly: a Gaussian copula
 * over the continuous coordinates, times independent discrete ones. A poor likeness costs the
 * check power, never validity. It uses none of core's distributions, which it is there to check.
 */
export function fitReference(
  pilot: Points,
  isDiscrete: readonly (boolean | undefined)[],
): Proposal {
  const continuous: { axis: number; margin: ContinuousMargin }[] = [];
  const discrete: { axis: number; margin: DiscreteMargin }[] = [];
  const outside = OUTSIDE / pilot.length;
  for (const [axis, column] of pilot.entries()) {
    const sorted = column.slice().sort();
    if (isDiscrete[axis] ?? looksDiscrete(sorted))
      discrete.push({ axis, margin: discreteMargin(sorted, outside) });
    else continuous.push({ axis, margin: new ContinuousMargin(sorted, outside) });
  }
  const factor = correlationFactor(
    continuous.map(({ axis, margin }) => pilot[axis].map((value) => margin.toScore(value))),
  );
  const normals = new Float64Array(continuous.length);

  return {
    dimension: pilot.length,
    normalized: true,
    draw(rng, points) {
      for (let i = 0; i < points[0].length; i++) {
        for (const { axis, margin } of discrete)
          points[axis][i] = margin.fromUniform(rng.uniform());
        for (let j = 0; j < continuous.length; j++) {
          const { axis, margin } = continuous[j];
          normals[j] = rng.normal();
          points[axis][i] = margin.fromScore(dot(factor[j], normals, j + 1));
        }
      }
    },
    addLogDensity(points, sum) {
      const logScale = factor.reduce((all, row, j) => all + Math.log(row[j]) + LOG_ROOT_TWO_PI, 0);
      for (let i = 0; i < sum.length; i++) {
        for (const { axis, margin } of discrete) sum[i] += margin.logProbability(points[axis][i]);
        for (let j = 0; j < continuous.length; j++) {
          const { axis, margin } = continuous[j];
          const value = points[axis][i];
          normals[j] = (margin.toScore(value) - dot(factor[j], normals, j)) / factor[j][j];
          sum[i] -= normals[j] ** 2 / 2 + margin.logSlope(value);
        }
        sum[i] -= logScale;
      }
    },
  };
}
