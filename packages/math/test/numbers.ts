import { expect } from "vitest";

/** Within `relative` of `expected`, plus `absolute`. Infinities and NaN must match exactly. */
export function expectClose(actual: number, expected: number, relative: number, absolute = 0) {
  if (!Number.isFinite(expected)) return expect(actual).toBe(expected);
  const allowed = relative * Math.abs(expected) + absolute;
  expect(Math.abs(actual - expected), `${actual} for ${expected}`).toBeLessThanOrEqual(allowed);
}

/** The mean of `values` is within five standard errors of `exact`, and that error is small. */
export function expectMean(values: Float64Array, exact: number, largestError: number): void {
  const n = values.length;
  const mean = values.reduce((sum, x) => sum + x, 0) / n;
  const error = Math.sqrt(values.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (n * (n - 1)));
  expect(error).toBeLessThan(largestError);
  expectClose(mean, exact, 0, 5 * error);
}

/** The count of `values` that pass is within five standard errors of its binomial mean. */
export function expectShare(values: Float64Array, passes: (x: number) => boolean, p: number) {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (passes(values[i])) count++;
  expectClose(count, values.length * p, 0, 5 * Math.sqrt(values.length * p * (1 - p)) + 1);
}
