import { cholesky, dot, scaled, spectrum, transposed, type Matrix, type Vector } from "@is/math";

/** Added to the diagonal, relative to it, so that rounding cannot make a scale singular. */
const RIDGE = 1e-12;

/** Exactly symmetric, and a little further from singular. */
export const conditioned = (square: Matrix): number[][] =>
  square.map((row, j) =>
    row.map((value, k) => (j === k ? value * (1 + RIDGE) : (value + square[k][j]) / 2)),
  );

/** The columns of the Cholesky factor, or undefined if there is none. */
export function axesOf(scale: Matrix): number[][] | undefined {
  const rows = cholesky(conditioned(scale));
  return rows.length === scale.length ? transposed(rows) : undefined;
}

/** The principal axes, shortest first, each as long as the standard deviation along it. */
export const principalAxes = (scale: Matrix): Vector[] =>
  spectrum(scale).map(({ value, vector }) => scaled(vector, Math.sqrt(Math.abs(value))));

/** Σ axis · axisᵀ. */
export function scaleOf(axes: Matrix): number[][] {
  const rows = transposed(axes);
  return conditioned(rows.map((a) => rows.map((b) => dot(a, b))));
}
