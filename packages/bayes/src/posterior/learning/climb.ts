import { axesOf, scaleOf, spectrum, transposed } from "./matrices.js";
import { diagonal, type Square } from "./proposal.js";
import { dot, moved, type Target, type Vector } from "./target.js";

/** Difference steps, in estimated standard deviations. */
const GRADIENT_STEP = 1e-4;
const HESSIAN_STEP = 0.1;
/** A climb ends when a Newton step promises less log density than this. */
const LEAST_GAIN = 1e-4;
const MAX_BACKTRACKS = 20;
/** A Hessian may lengthen an axis by at most the inverse root of this. */
const LEAST_CURVATURE = 0.01;

export interface Summit {
  readonly point: Vector;
  readonly height: number;
  /** An estimate of the inverse of minus the Hessian. */
  readonly scale: Square;
  /** False if the climb met a wall, or ran out of steps. */
  readonly converged: boolean;
}

/** Central differences along the coordinates; one-sided beside an impossible point. */
function slopes(target: Target, point: Vector, height: number, scale: Square) {
  const steps = point.map((x, j) =>
    Math.max(GRADIENT_STEP * Math.sqrt(scale[j][j]), 1e-11 * Math.abs(x)),
  );
  const values = target.at(
    diagonal(steps).flatMap((step) => [moved(point, step, 1), moved(point, step, -1)]),
  );
  const sides = steps.map((h, j) => [
    (values[2 * j] - height) / h,
    (height - values[2 * j + 1]) / h,
  ]);
  return {
    gradient: sides.map(([up, down]) => [(up + down) / 2, up, down].find(Number.isFinite) ?? 0),
    curvature: sides.map(([up, down], j) => (down - up) / steps[j]),
  };
}

/** The BFGS update of an inverse Hessian, skipped where the density is not log-concave. */
function updated(scale: Square, step: Vector, fall: Vector): Square {
  const curvature = dot(step, fall);
  if (!(curvature > 0)) return scale;
  const image = scale.map((row) => dot(row, fall));
  const stretch = 1 + dot(fall, image) / curvature;
  const next = scale.map((row, j) =>
    row.map(
      (value, k) =>
        value + (stretch * step[j] * step[k] - image[j] * step[k] - step[j] * image[k]) / curvature,
    ),
  );
  return next.every((row, j) => row[j] > 0 && row[j] < Infinity) ? next : scale;
}

/** Backtracks to Armijo's condition, or strides on while the slope holds. */
function lineSearch(target: Target, point: Vector, height: number, way: Vector, slope: number) {
  // A step never goes far beyond where it starts, lest the likelihood overflow.
  const longest = (2 + Math.hypot(...point)) / Math.hypot(...way);
  let length = Math.min(1, longest);
  let best: { point: Vector; height: number } | undefined;
  for (let tries = 0; tries < MAX_BACKTRACKS; tries++) {
    const next = moved(point, way, length);
    const [value] = target.at([next]);
    const gain = (value - height) / (length * slope);
    if (best && !(value > best.height)) break;
    if (gain > 1e-4) best = { point: next, height: value };
    if (best && (gain < 0.9 || 4 * length > longest)) break;
    length *= best ? 4 : 0.3;
  }
  return best;
}

/** Climbs by BFGS until it converges, `isKnown` accepts its point, or the count reaches `limit`. */
export function climb(
  target: Target,
  start: { readonly point: Vector; readonly height: number },
  limit: number,
  isKnown: (point: Vector) => boolean,
): Summit {
  const { dimension } = target;
  const canStep = (): boolean => target.evaluations + 2 * dimension + MAX_BACKTRACKS <= limit;
  let { point, height } = start;
  let scale: Square = diagonal(point.map(() => 1));
  if (!canStep()) return { point, height, scale, converged: false };
  const first = slopes(target, point, height, scale);
  let { gradient } = first;
  scale = diagonal(
    first.curvature.map((c) => (Number.isFinite(c) ? 1 / Math.max(Math.abs(c), 1) : 1)),
  );
  for (let steps = 0; steps < 60 + 5 * dimension && canStep() && !isKnown(point); steps++) {
    const way = scale.map((row) => dot(row, gradient));
    const slope = dot(way, gradient);
    // The first scale is a guess, which may be far too small to judge convergence by.
    if (slope < (steps < 2 ? LEAST_GAIN ** 3 : LEAST_GAIN))
      return { point, height, scale, converged: slope >= 0 };
    const next = slope < Infinity ? lineSearch(target, point, height, way, slope) : undefined;
    if (!next) return { point, height, scale, converged: slope < LEAST_GAIN };
    const ahead = slopes(target, next.point, next.height, scale).gradient;
    scale = updated(scale, moved(next.point, point, -1), moved(gradient, ahead, -1));
    ({ point, height } = next);
    gradient = ahead;
  }
  return { point, height, scale, converged: false };
}

/** Minus the Hessian in the units of `axes`, from d(d + 1) evaluations. */
function curvatures(target: Target, { point, height }: Summit, axes: Square): number[][] {
  const ways = axes.flatMap((a, j) => axes.slice(0, j + 1).map((b, k) => moved(a, b, +(k < j))));
  const values = target.at(
    ways.flatMap((way) => [moved(point, way, HESSIAN_STEP), moved(point, way, -HESSIAN_STEP)]),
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
export function laplaceScale(target: Target, summit: Summit, limit: number): Square | undefined {
  const cost = target.dimension * (target.dimension + 1);
  let axes = axesOf(summit.scale);
  for (let pass = 0; axes && pass < 4 && target.evaluations + cost <= limit; pass++) {
    const hessian = curvatures(target, summit, axes);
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
