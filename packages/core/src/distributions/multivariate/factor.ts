import {
  addScaled,
  cholesky,
  InputError,
  scratchColumns,
  type Matrix,
  type Points,
} from "@is/math";

function requireSymmetric(name: string, matrix: Matrix, size: number): void {
  const isRow = (row: ArrayLike<unknown> | undefined): boolean => row?.length === size;
  if (!isRow(matrix) || !matrix.every(isRow)) {
    throw new InputError(
      `${name} must have ${size} rows of ${size} numbers, one for each coordinate.`,
      [name],
    );
  }
  const refuse = (i: number, j: number, fault: string): never => {
    throw new InputError(`${name}[${i}][${j}] is ${matrix[i][j]}, but ${fault}.`, [name, i, j]);
  };
  for (let i = 0; i < size; i++) {
    matrix[i].forEach(
      (entry, j) => Number.isFinite(entry) || refuse(i, j, "must be a finite number"),
    );
    if (matrix[i][i] <= 0) refuse(i, i, "the diagonal of a positive definite matrix is positive");
    for (let j = 0; j < i; j++) {
      if (Math.abs(matrix[i][j] - matrix[j][i]) > 1e-10 * Math.sqrt(matrix[i][i] * matrix[j][j])) {
        refuse(i, j, `must equal ${name}[${j}][${i}], which is ${matrix[j][i]}`);
      }
    }
  }
}

/** The Cholesky factor L of a symmetric positive definite matrix, applied to batches. */
export class Factor {
  readonly logDeterminant: number;
  readonly #rows: readonly number[][];
  readonly #scratch: (size: number) => Float64Array[];

  constructor(name: string, matrix: Matrix, size: number) {
    requireSymmetric(name, matrix, size);
    this.#rows = cholesky(matrix);
    if (this.#rows.length < size) {
      throw new InputError(
        `${name} is not positive definite: the correlations among its first ${this.#rows.length + 1} variables ` +
          "contradict one another, or make one a function of the others. Weaken them.",
        [name],
      );
    }
    this.logDeterminant = this.#rows.reduce((sum, row, i) => sum + Math.log(row[i]), 0);
    this.#scratch = scratchColumns(size + 1);
  }

  /** out = L · normals. `out` may be `normals` itself. */
  colour(normals: Points, out: Points): void {
    for (let j = this.#rows.length - 1; j >= 0; j--) {
      const [row, source, target] = [this.#rows[j], normals[j], out[j]];
      const diagonal = row[j];
      for (let i = 0; i < source.length; i++) target[i] = diagonal * source[i];
      for (let k = 0; k < j; k++) if (row[k] !== 0) addScaled(target, normals[k], row[k]);
    }
  }

  /** |L⁻¹(point − centre)|² for each point, in a column that the next call overwrites. */
  squaredDistances(points: Points, centre: readonly number[]): Float64Array {
    const white = this.#scratch(points[0].length);
    const squares = white[this.#rows.length].fill(0);
    this.#rows.forEach((row, j) => {
      const [source, target, shift, factor] = [points[j], white[j], centre[j], 1 / row[j]];
      for (let i = 0; i < source.length; i++) target[i] = source[i] - shift;
      for (let k = 0; k < j; k++) if (row[k] !== 0) addScaled(target, white[k], -row[k]);
      for (let i = 0; i < source.length; i++) {
        const z = (target[i] *= factor);
        squares[i] += z * z;
      }
    });
    for (let i = 0; i < squares.length; i++) {
      // ∞ − ∞ from an infinite coordinate is a far point, not a NaN.
      if (Number.isNaN(squares[i]) && !hasNaN(points, i)) squares[i] = Infinity;
    }
    return squares;
  }
}

function hasNaN(points: Points, i: number): boolean {
  return points.some((column) => Number.isNaN(column[i]));
}

/** The rows and columns of a matrix that `kept` lists. */
export function submatrix(matrix: Matrix, kept: readonly number[]): Matrix {
  return kept.map((i) => kept.map((j) => matrix[i][j]));
}
