import { loadEigen } from "./generated/libraries.js";
import type { Vector } from "./vectors.js";

/** A list of rows. */
export type Matrix = readonly Vector[];

/** A pivot this small beside its diagonal entry is rounding error: the matrix is singular. */
const LEAST_PIVOT = 1e-14;

export const diagonal = (values: Vector): number[][] =>
  values.map((value, j) => values.map((_, k) => (j === k ? value : 0)));

export const transposed = (matrix: Matrix): number[][] =>
  matrix[0].map((_, j) => matrix.map((row) => row[j]));

/**
 * The rows of the lower triangular L with L Lᵀ = `matrix`, of which only the lower triangle is read.
 * They stop short, before the first row at which the matrix fails to be positive definite.
 */
export function cholesky(matrix: Matrix): number[][] {
  const rows: number[][] = [];
  for (const [j, given] of matrix.entries()) {
    const row = solveLower(rows, given);
    const pivot = given[j] - row.reduce((sum, x) => sum + x * x, 0);
    if (!(pivot > LEAST_PIVOT * Math.abs(given[j]))) break;
    row.push(Math.sqrt(pivot));
    while (row.length < matrix.length) row.push(0);
    rows.push(row);
  }
  return rows;
}

/** The x with L x = b, for the rows of a lower triangular L. */
export function solveLower(rows: Matrix, b: Vector): number[] {
  const x: number[] = [];
  for (const [j, row] of rows.entries()) {
    let sum = 0;
    for (let k = 0; k < j; k++) sum += row[k] * x[k];
    x.push((b[j] - sum) / row[j]);
  }
  return x;
}

/** The x with `matrix` x = b, if the matrix is positive definite. Only its lower triangle is read. */
export function solvePositiveDefinite(matrix: Matrix, b: Vector): number[] | undefined {
  const rows = cholesky(matrix);
  if (rows.length < matrix.length) return undefined;
  const x = solveLower(rows, b);
  for (let j = x.length - 1; j >= 0; j--) {
    x[j] /= rows[j][j];
    for (let k = 0; k < j; k++) x[k] -= rows[j][k] * x[j];
  }
  return x;
}

/** The eigenvalues of a symmetric matrix, rising, each with its unit vector. */
export function spectrum(matrix: Matrix): { value: number; vector: number[] }[] {
  const Eigen = loadEigen();
  const { realEigenvalues, eigenvectorMatrix } = new Eigen(matrix, { assumeSymmetric: true });
  return realEigenvalues.map((value, j) => ({ value, vector: eigenvectorMatrix.getColumn(j) }));
}
