export type Vector = readonly number[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

export const scaled = (a: Vector, factor: number): Vector => a.map((x) => x * factor);

/** a + factor × b. */
export const plus = (a: Vector, b: Vector, factor = 1): Vector =>
  a.map((x, j) => x + factor * b[j]);

export const zeros = (dimension: number): Vector => Array<number>(dimension).fill(0);

export const coordinateAxis = (dimension: number, index: number): Vector =>
  zeros(dimension).with(index, 1);

/** The direction of a vector, if it has one. */
export function unit(a: Vector): Vector | undefined {
  const peak = a.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const safe = a.map((x) => x / peak);
  const length = norm(safe);
  return length > 0 ? scaled(safe, 1 / length) : undefined;
}

/** The part of `a` at right angles to orthonormal `axes`. */
export const across = (a: Vector, axes: readonly Vector[]): Vector =>
  axes.reduce((rest, axis) => plus(rest, axis, -dot(rest, axis)), a);
