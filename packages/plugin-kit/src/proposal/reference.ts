import type { Points, Proposal } from "@is/core";
import { cholesky, dot, LOG_ROOT_TWO_PI, norm, solveLower } from "@is/math";
import { ContinuousMargin, discreteMargin, looksDiscrete, type DiscreteMargin } from "./margins.js";

/** The share of the reference that lies beyond the pilot draws, over all coordinates. */
const OUTSIDE = 0.1;

/** Keeps the correlation matrix positive definite whatever the draws. */
const SHRINK = 1 - 1e-6;

/** Rows of the Cholesky factor of the scores' correlation about 0. */
function correlationFactor(scores: Points): number[][] {
  const norms = scores.map(norm);
  const correlation = (j: number, k: number): number =>
    k < j ? (SHRINK * dot(scores[j], scores[k])) / (norms[j] * norms[k]) : 1;
  return cholesky(scores.map((_, j) => scores.map((__, k) => correlation(j, k))));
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

  return {
    dimension: pilot.length,
    normalized: true,
    draw(rng, points) {
      for (let i = 0; i < points[0].length; i++) {
        for (const { axis, margin } of discrete)
          points[axis][i] = margin.fromUniform(rng.uniform());
        const normals = continuous.map(() => rng.normal());
        for (const [j, { axis, margin }] of continuous.entries())
          points[axis][i] = margin.fromScore(dot(factor[j], normals));
      }
    },
    addLogDensity(points, sum) {
      const logScale = factor.reduce((all, row, j) => all + Math.log(row[j]) + LOG_ROOT_TWO_PI, 0);
      for (let i = 0; i < sum.length; i++) {
        for (const { axis, margin } of discrete) sum[i] += margin.logProbability(points[axis][i]);
        const scores = continuous.map(({ axis, margin }) => margin.toScore(points[axis][i]));
        for (const { axis, margin } of continuous) sum[i] -= margin.logSlope(points[axis][i]);
        sum[i] -= norm(solveLower(factor, scores)) ** 2 / 2 + logScale;
      }
    },
  };
}
