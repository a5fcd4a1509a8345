import { LOG_ROOT_TWO_PI, logGammaRatio, scratchColumns, type Matrix, type Points } from "@is/math";
import type { NormalTransform, Proposal } from "../../contracts/density.js";
import { fillGamma } from "../families/gamma-draws.js";
import { requireList, requireNumber } from "../parameters.js";
import { Factor, submatrix } from "./factor.js";

/** With fewer degrees of freedom, draws overflow often enough to matter. */
const LEAST_DF = 0.2;

export function multivariateNormal({
  mean,
  covariance,
}: {
  mean: readonly number[];
  covariance: Matrix;
}): NormalTransform {
  requireList("mean", mean, "a finite number", Number.isFinite);
  const centre = [...mean];
  const dimension = centre.length;
  const factor = new Factor("covariance", covariance, dimension);
  const logPeak = -dimension * LOG_ROOT_TWO_PI - factor.logDeterminant;

  function fromNormals(normals: Points, out: Points): void {
    factor.colour(normals, out);
    centre.forEach((shift, j) => {
      const column = out[j];
      for (let i = 0; i < column.length; i++) column[i] += shift;
    });
  }

  return {
    dimension,
    normalized: true,
    fromNormals,
    marginal: (kept) =>
      multivariateNormal({
        mean: kept.map((j) => centre[j]),
        covariance: submatrix(covariance, kept),
      }),
    draw(rng, points) {
      for (const column of points) rng.fillNormal(column);
      fromNormals(points, points);
    },
    addLogDensity(points, sum) {
      const squares = factor.squaredDistances(points, centre);
      for (let i = 0; i < squares.length; i++) sum[i] += logPeak - 0.5 * squares[i];
    },
  };
}

/** `scale` is the scale matrix: for df > 2 the covariance is df/(df − 2) times it. */
export function multivariateT({
  df,
  location,
  scale,
}: {
  df: number;
  location: readonly number[];
  scale: Matrix;
}): Proposal {
  requireNumber(
    "df",
    df,
    `a finite number of at least ${LEAST_DF}`,
    () => df >= LEAST_DF && df < Infinity,
  );
  requireList("location", location, "a finite number", Number.isFinite);
  const centre = [...location];
  const dimension = centre.length;
  const factor = new Factor("scale", scale, dimension);
  const logPeak =
    logGammaRatio(df / 2, dimension / 2) -
    (dimension / 2) * Math.log(df * Math.PI) -
    factor.logDeterminant;
  const power = (df + dimension) / 2;
  const scratch = scratchColumns(1);
  return {
    dimension,
    normalized: true,
    marginal: (kept) =>
      multivariateT({ df, location: kept.map((j) => centre[j]), scale: submatrix(scale, kept) }),
    draw(rng, points) {
      for (const column of points) rng.fillNormal(column);
      factor.colour(points, points);
      const [stretch] = scratch(points[0].length);
      fillGamma(rng, stretch, df / 2, 2 / df);
      for (let i = 0; i < stretch.length; i++) stretch[i] = 1 / Math.sqrt(stretch[i]);
      centre.forEach((shift, j) => {
        const column = points[j];
        for (let i = 0; i < column.length; i++) column[i] = shift + stretch[i] * column[i];
      });
    },
    addLogDensity(points, sum) {
      const squares = factor.squaredDistances(points, centre);
      for (let i = 0; i < squares.length; i++)
        sum[i] += logPeak - power * Math.log1p(squares[i] / df);
    },
  };
}
