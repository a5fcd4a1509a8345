import { dot, plus, type Vector } from "@is/math";

export const zeros = (dimension: number): Vector => Array<number>(dimension).fill(0);

export const coordinateAxis = (dimension: number, index: number): Vector =>
  zeros(dimension).with(index, 1);

/** The part of `a` at right angles to orthonormal `axes`. */
export const across = (a: Vector, axes: readonly Vector[]): Vector =>
  axes.reduce((rest, axis) => plus(rest, axis, -dot(rest, axis)), a);

/** Σ factors[k] × vectors[k], of at least one vector. */
export const combination = (vectors: readonly Vector[], factors: ArrayLike<number>): Vector =>
  vectors.reduce((sum, vector, k) => plus(sum, vector, factors[k]), zeros(vectors[0].length));
