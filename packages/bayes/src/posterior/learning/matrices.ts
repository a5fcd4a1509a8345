import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Square } from "./proposal.js";
import { dot, type Vector } from "./target.js";

/** Added to the diagonal, relative to it, so that rounding cannot make a scale singular. */
const RIDGE = 1e-12;

const matrixOf = (square: Square): Matrix => new Matrix(square.map((row) => [...row]));

/** Exactly symmetric, and a little further from singular. */
export const conditioned = (square: Square): number[][] =>
  square.map((row, j) =>
    row.map((value, k) => (j === k ? value * (1 + RIDGE) : (value + square[k][j]) / 2)),
  );

/** The columns of the Cholesky factor, or undefined if there is none. */
export function axesOf(scale: Square): number[][] | undefined {
  if (!scale.every((row) => row.every(Number.isFinite))) return undefined;
  const cholesky = new CholeskyDecomposition(matrixOf(conditioned(scale)));
  return cholesky.isPositiveDefinite()
    ? cholesky.lowerTriangularMatrix.transpose().to2DArray()
    : undefined;
}

/** The squared length of `offset` in the units of triangular `axes`. */
export function squaredLength(axes: Square, offset: Vector): number {
  const left = [...offset];
  let sum = 0;
  for (const [j, axis] of axes.entries()) {
    const along = left[j] / axis[j];
    for (let k = j + 1; k < left.length; k++) left[k] -= along * axis[k];
    sum += along * along;
  }
  return sum;
}

/** The eigenvalues of a symmetric matrix, rising, each with its unit vector. */
export function spectrum(square: Square): { value: number; vector: number[] }[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrixOf(square), {
    assumeSymmetric: true,
  });
  return realEigenvalues.map((value, j) => ({ value, vector: eigenvectorMatrix.getColumn(j) }));
}

export const transposed = (square: Square): number[][] =>
  square[0].map((_, j) => square.map((row) => row[j]));

/** Σ axis · axisᵀ. */
export function scaleOf(axes: Square): number[][] {
  const rows = transposed(axes);
  return conditioned(rows.map((a) => rows.map((b) => dot(a, b))));
}
