import { diagonal, type Matrix } from "../matrices.js";
import { dot, plus, type Vector } from "../vectors.js";

/** The difference step, in estimated standard deviations. */
const GRADIENT_STEP = 1e-4;
/** A climb ends when a Newton step promises less log density than this. */
const LEAST_GAIN = 1e-4;
const MAX_BACKTRACKS = 20;

/** A search that yields each batch of points that it wants, and is resumed with their heights. */
type Search<Result> = Generator<Vector[], Result, ArrayLike<number>>;

interface Place {
  readonly point: Vector;
  readonly height: number;
}

export interface Summit extends Place {
  /** An estimate of the inverse of minus the Hessian. */
  readonly scale: Matrix;
  /** False if the climb met a wall, or ran out of steps. */
  readonly converged: boolean;
}

/** Central differences along the coordinates; one-sided beside an impossible point. */
function* slopes(
  point: Vector,
  height: number,
  scale: Matrix,
): Search<{ gradient: Vector; curvature: Vector }> {
  const steps = point.map((x, j) =>
    Math.max(GRADIENT_STEP * Math.sqrt(scale[j][j]), 1e-11 * Math.abs(x)),
  );
  const values = yield diagonal(steps).flatMap((step) => [
    plus(point, step),
    plus(point, step, -1),
  ]);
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
function updated(scale: Matrix, step: Vector, fall: Vector): Matrix {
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
function* lineSearch(
  { point, height }: Place,
  way: Vector,
  slope: number,
): Search<Place | undefined> {
  // A step never goes far beyond where it starts, lest the likelihood overflow.
  const longest = (2 + Math.hypot(...point)) / Math.hypot(...way);
  let length = Math.min(1, longest);
  let best: Place | undefined;
  for (let tries = 0; tries < MAX_BACKTRACKS; tries++) {
    const next = plus(point, way, length);
    const value = (yield [next])[0];
    const gain = (value - height) / (length * slope);
    if (best && !(value > best.height)) break;
    if (gain > 1e-4) best = { point: next, height: value };
    if (best && (gain < 0.9 || 4 * length > longest)) break;
    length *= best ? 4 : 0.3;
  }
  return best;
}

/** Climbs a log density by BFGS until it converges, `isKnown` accepts its point, or `budget` is spent. */
export function* maximise(
  start: Place,
  budget: number,
  isKnown: (point: Vector, height: number) => boolean = () => false,
): Search<Summit> {
  const dimension = start.point.length;
  function* charged<Result>(search: Search<Result>): Search<Result> {
    let step = search.next();
    for (; !step.done; step = search.next(yield step.value)) budget -= step.value.length;
    return step.value;
  }
  const canStep = (): boolean => 2 * dimension + MAX_BACKTRACKS <= budget;
  let { point, height } = start;
  let scale: Matrix = diagonal(point.map(() => 1));
  if (!canStep()) return { point, height, scale, converged: false };
  const first = yield* charged(slopes(point, height, scale));
  let { gradient } = first;
  scale = diagonal(
    first.curvature.map((c) => (Number.isFinite(c) ? 1 / Math.max(Math.abs(c), 1) : 1)),
  );
  for (let steps = 0; steps < 60 + 5 * dimension && canStep() && !isKnown(point, height); steps++) {
    const way = scale.map((row) => dot(row, gradient));
    const slope = dot(way, gradient);
    // The first scale is a guess, which may be far too small to judge convergence by.
    if (slope < (steps < 2 ? LEAST_GAIN ** 3 : LEAST_GAIN))
      return { point, height, scale, converged: slope >= 0 };
    const next =
      slope < Infinity ? yield* charged(lineSearch({ point, height }, way, slope)) : undefined;
    if (!next) return { point, height, scale, converged: slope < LEAST_GAIN };
    const ahead = (yield* charged(slopes(next.point, next.height, scale))).gradient;
    scale = updated(scale, plus(next.point, point, -1), plus(gradient, ahead, -1));
    ({ point, height } = next);
    gradient = ahead;
  }
  return { point, height, scale, converged: false };
}
