import type { Pilot } from "@is/core";
import {
  dot,
  maximise,
  plus,
  spectrum,
  transposed,
  type Matrix,
  type Summit,
  type Vector,
} from "@is/math";
import { axesOf, scaleOf } from "./matrices.js";
import type { Target } from "./target.js";

/** The difference step, in estimated standard deviations. */
const HESSIAN_STEP = 0.1;
/** A Hessian may lengthen an axis by at most the inverse root of this. */
const LEAST_CURVATURE = 0.01;

/** Climbs until it converges, `isKnown` accepts its point, or the count reaches `limit`. */
export function* climb(
  target: Target,
  start: Pick<Summit, "point" | "height">,
  limit: number,
  isKnown: (point: Vector) => boolean,
): Pilot<Summit> {
  const search = maximise(start, limit - target.evaluations, isKnown);
  let step = search.next();
  while (!step.done) step = search.next(yield* target.at(step.value));
  return step.value;
}

/** Minus the Hessian in the units of `axes`, from d(d + 1) evaluations. */
function* curvatures(target: Target, { point, height }: Summit, axes: Matrix): Pilot<number[][]> {
  const ways = axes.flatMap((a, j) => axes.slice(0, j + 1).map((b, k) => plus(a, b, +(k < j))));
  const values = yield* target.at(
    ways.flatMap((way) => [plus(point, way, HESSIAN_STEP), plus(point, way, -HESSIAN_STEP)]),
  );
  const along = (j: number, k: number): number => {
    const at = j * (j + 1) + 2 * k;
    return (2 * height - values[at] - values[at + 1]) / HESSIAN_STEP ** 2;
  };
  return axes.map((_row, j) =>
    axes.map((_column, k) =>
      j === k
        ? along(j, j)
        : (along(Math.max(j, k), Math.min(j, k)) - along(j, j) - along(k, k)) / 2,
    ),
  );
}

/** The scale of Laplace's approximation. Differences are retaken until their axes fit the mode. */
export function* laplaceScale(
  target: Target,
  summit: Summit,
  limit: number,
): Pilot<Matrix | undefined> {
  const cost = target.dimension * (target.dimension + 1);
  let axes = axesOf(summit.scale);
  for (let pass = 0; axes && pass < 4 && target.evaluations + cost <= limit; pass++) {
    const hessian = yield* curvatures(target, summit, axes);
    if (!hessian.every((row) => row.every(Number.isFinite))) break;
    const rows = transposed(axes);
    const pairs = spectrum(hessian);
    const next = pairs.map(({ value, vector }) =>
      rows.map((row) => dot(row, vector) / Math.sqrt(Math.max(Math.abs(value), LEAST_CURVATURE))),
    );
    axes = axesOf(scaleOf(next));
    if (pairs.every(({ value }) => value > 0.05 && value < 20)) break;
  }
  return axes && scaleOf(axes);
}
