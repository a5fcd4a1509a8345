// A loop that reads many kinds of array runs several times slower. So `sumOf`, `largest` and `dot`
// each keep one loop for Float64Arrays alone, and another for the rest.

export type Vector = readonly number[];

export const clamp = (x: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, x));

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  if (values instanceof Float64Array) for (let i = 0; i < values.length; i++) sum += values[i];
  else for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export const meanOf = (values: ArrayLike<number>): number => sumOf(values) / values.length;

/** The largest value that is not NaN, or −∞ if there is none. */
export function largest(values: ArrayLike<number>): number {
  let peak = -Infinity;
  if (values instanceof Float64Array) {
    for (let i = 0; i < values.length; i++) if (values[i] > peak) peak = values[i];
  } else for (let i = 0; i < values.length; i++) if (values[i] > peak) peak = values[i];
  return peak;
}

/** Σ a × b over the length of `a`. In columns, two running sums let the additions overlap. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  let odd = 0;
  let i = 0;
  if (a instanceof Float64Array && b instanceof Float64Array) {
    for (; i + 1 < a.length; i += 2) {
      sum += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return sum + odd + (i < a.length ? a[i] * b[i] : 0);
  }
  for (; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a: ArrayLike<number>): number => Math.sqrt(dot(a, a));

export const scaled = (a: Vector, factor: number): number[] => a.map((x) => x * factor);

/** a + factor × b. */
export const plus = (a: Vector, b: Vector, factor = 1): number[] =>
  a.map((x, j) => x + factor * b[j]);

/** The direction of a vector, if it has one. */
export function unit(a: Vector): number[] | undefined {
  const peak = a.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const safe = a.map((x) => x / peak);
  const length = norm(safe);
  return length > 0 ? scaled(safe, 1 / length) : undefined;
}
