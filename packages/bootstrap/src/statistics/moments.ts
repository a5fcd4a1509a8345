import { clamp, dot } from "@is/math";
import type { Functional } from "./functional.js";

/** Values less their middle one, so that sums do not cancel and an outlier does not move the origin. */
export interface Centred {
  readonly centre: number;
  readonly values: Float64Array;
}

export function centred(values: Float64Array): Centred {
  const centre = values.toSorted()[values.length >> 1];
  return { centre, values: values.map((value) => value - centre) };
}

/** A function of the columns' weighted means, given with its partial derivatives. */
export function functionOfMeans(
  columns: readonly Float64Array[],
  combine: (means: Float64Array) => number,
  partials: (means: Float64Array) => readonly number[],
): Functional {
  const rows = columns[0].length;
  const means = new Float64Array(columns.length);
  function meansAt(weights: Float64Array): Float64Array {
    for (let k = 0; k < columns.length; k++) means[k] = dot(columns[k], weights) / rows;
    return means;
  }
  return {
    ofMeans: { columns, combine },
    evaluate: (weights) => combine(meansAt(weights)),
    gradient(weights) {
      const gradient = new Float64Array(rows);
      partials(meansAt(weights)).forEach((partial, k) => {
        for (let i = 0; i < rows; i++) gradient[i] += (partial * columns[k][i]) / rows;
      });
      return gradient;
    },
  };
}

const times = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value * b[i]);

/** The variance from two moments: exactly 0 within their rounding, as when one row is picked throughout. */
function spread(first: number, second: number, rows: number): number {
  const difference = second - first * first;
  return difference < 4 * rows * Number.EPSILON * second ? 0 : difference;
}

/** NaN, not infinite, where the denominator is 0. */
export const quotient = (a: number, b: number): number => (b === 0 ? NaN : a / b);

export function mean(column: Float64Array): Functional {
  const { centre, values } = centred(column);
  return functionOfMeans(
    [values],
    (m) => centre + m[0],
    () => [1],
  );
}

/** With the divisor n − 1. */
export function variance(column: Float64Array): Functional {
  const x = centred(column).values;
  const factor = x.length / (x.length - 1);
  return functionOfMeans(
    [x, times(x, x)],
    (m) => factor * spread(m[0], m[1], x.length),
    (m) => [-2 * factor * m[0], factor],
  );
}

export function standardDeviation(column: Float64Array): Functional {
  const x = centred(column).values;
  const factor = x.length / (x.length - 1);
  const sd = (m: Float64Array): number => Math.sqrt(factor * spread(m[0], m[1], x.length));
  return functionOfMeans([x, times(x, x)], sd, (m) =>
    sd(m) === 0 ? [0, 0] : [(-factor * m[0]) / sd(m), factor / (2 * sd(m))],
  );
}

/** Not centred: a ratio subtracts nothing, and a denominator of zeros must sum to exactly 0. */
export function ratioOfMeans(numerator: Float64Array, denominator: Float64Array): Functional {
  return functionOfMeans(
    [numerator, denominator],
    (m) => quotient(m[0], m[1]),
    (m) => [1 / m[1], -m[0] / m[1] / m[1]],
  );
}

export function correlation(first: Float64Array, second: Float64Array): Functional {
  const [x, y] = [centred(first).values, centred(second).values];
  const varianceX = (m: Float64Array): number => spread(m[0], m[2], x.length);
  const varianceY = (m: Float64Array): number => spread(m[1], m[3], x.length);
  const scale = (m: Float64Array): number => Math.sqrt(varianceX(m)) * Math.sqrt(varianceY(m));
  const r = (m: Float64Array): number => clamp(quotient(m[4] - m[0] * m[1], scale(m)), -1, 1);
  return functionOfMeans([x, y, times(x, x), times(y, y), times(x, y)], r, (m) => {
    const [byXX, byYY, byXY] = [
      -r(m) / (2 * varianceX(m)),
      -r(m) / (2 * varianceY(m)),
      1 / scale(m),
    ];
    return [-2 * m[0] * byXX - m[1] * byXY, -2 * m[1] * byYY - m[0] * byXY, byXX, byYY, byXY];
  });
}

/** The least-squares slope of the second column on the first. */
export function slope(first: Float64Array, second: Float64Array): Functional {
  const [x, y] = [centred(first).values, centred(second).values];
  const b = (m: Float64Array): number => quotient(m[3] - m[0] * m[1], spread(m[0], m[2], x.length));
  return functionOfMeans([x, y, times(x, x), times(x, y)], b, (m) =>
    [2 * m[0] * b(m) - m[1], -m[0], -b(m), 1].map(
      (partial) => partial / spread(m[0], m[2], x.length),
    ),
  );
}
