import type { Points } from "@is/math";
import type { Density } from "../contracts/density.js";

/** What a user's function is given: a number in one dimension, else an array that is reused. */
export type Point<Dimension extends number> = Dimension extends 1 ? number : Float64Array;

/** Lifts a function of one point onto batches. True and false count as 1 and 0. */
export function pointwise<Dimension extends number>(
  dimension: Dimension,
  of: (point: Point<Dimension>) => number | boolean,
): (points: Points, out: Float64Array) => void {
  const point = new Float64Array(dimension);
  return (points, out) => {
    for (let i = 0; i < out.length; i++) {
      for (let j = 0; j < dimension; j++) point[j] = points[j][i];
      const value = of((dimension === 1 ? point[0] : point) as Point<Dimension>);
      // Anything else, such as a null, would silently become a number.
      out[i] = typeof value === "number" ? value : typeof value === "boolean" ? Number(value) : NaN;
    }
  };
}

/** A density from a function of one point. It is taken as unnormalised unless you say otherwise. */
export function defineDensity<const Dimension extends number>(definition: {
  readonly dimension: Dimension;
  readonly normalized?: boolean;
  readonly logDensity: (point: Point<Dimension>) => number;
}): Density {
  const { dimension, normalized = false } = definition;
  const evaluate = pointwise(dimension, definition.logDensity);
  let values = new Float64Array(0);
  return {
    dimension,
    normalized,
    addLogDensity(points, sum) {
      if (values.length !== sum.length) values = new Float64Array(sum.length);
      evaluate(points, values);
      for (let i = 0; i < sum.length; i++) sum[i] += values[i];
    },
  };
}
