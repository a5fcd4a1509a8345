import {
  dot,
  normalised,
  plus,
  solveLower,
  transposed,
  type Matrix,
  type Summit,
  type Vector,
} from "@is/math";
import { axesOf, conditioned } from "../learning/matrices.js";

/** A normal approximation to a part of the posterior. */
export interface Fit extends Summit {
  /** The Cholesky factor of the scale. */
  readonly factor: Matrix;
  /** Laplace's approximation, up to a constant. */
  readonly logMass: number;
  /** Set on the fit to a plateau, which has no peak. */
  readonly isPlateau?: true;
}

export interface Mode extends Fit {
  /** The independent starts that led here. Mirror images share one count. */
  arrivals: { count: number };
}

export function fitOf({ point, height, scale, converged }: Summit): Fit | undefined {
  const axes = axesOf(scale);
  if (!axes) return undefined;
  const logMass = axes.reduce((sum, axis, j) => sum + Math.log(axis[j]), height);
  return { point, height, scale: conditioned(scale), converged, factor: transposed(axes), logMass };
}

/** Half the squared Mahalanobis distance: how far the approximation falls from its peak. */
export function fallTo({ factor, point: centre }: Fit, point: Vector): number {
  const scores = solveLower(factor, plus(point, centre, -1));
  return dot(scores, scores) / 2;
}

export const predicted = (fit: Fit, point: Vector): number => fit.height - fallTo(fit, point);

export const massShares = (fits: readonly Fit[]): Float64Array =>
  normalised(Float64Array.from(fits, ({ logMass }) => logMass)).weights;

/**
 * Each part's share of the mass or of some coordinate's variance, whichever is greater. A distant
 * mode with a millionth of the mass can double a standard deviation.
 */
export function influences(fits: readonly Fit[]): number[] {
  const shares = massShares(fits);
  const greatest = Array.from(shares);
  for (const j of fits[0]?.point.keys() ?? []) {
    const mean = dot(
      shares,
      fits.map(({ point }) => point[j]),
    );
    const squares = fits.map(({ point, scale }) => (point[j] - mean) ** 2 + scale[j][j]);
    const variance = dot(shares, squares);
    squares.forEach((square, k) => {
      greatest[k] = Math.max(greatest[k], (shares[k] * square) / variance);
    });
  }
  return greatest;
}
