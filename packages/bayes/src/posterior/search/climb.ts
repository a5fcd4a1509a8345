import type { Pilot } from "@is/core";
import {
  dot,
  maximise,
  plus,
  scaled,
  spectrum,
  type Matrix,
  type Summit,
  type Vector,
} from "@is/math";
import { axesOf, principalAxes, scaleOf } from "../learning/matrices.js";
import { moved, type Surface } from "../learning/target.js";

export type Place = Pick<Summit, "point" | "height">;

/** The difference step, in estimated standard deviations. */
const HESSIAN_STEP = 0.1;
/** A Hessian may lengthen an axis by at most the inverse root of this. */
const LEAST_CURVATURE = 1e-4;
const MOST_PASSES = 6;
/** An axis grows by this factor while the density falls less than this at 2 sd, where a normal falls 2. */
const [STRETCH, LEAST_FALL, MOST_STRETCHES] = [2.5, 0.5, 16];
/** A summit is reached when Newton's step promises less log density than this. */
const LEAST_GAIN = 0.01;

export const hessianCost = (dimension: number): number => dimension * (dimension + 1);

/** The evaluations without which `climb` cannot take a step. */
export const stepCost = (dimension: number): number => 4 * dimension + 20;

export function* placeOn(surface: Surface, point: Vector): Pilot<Place> {
  return { point, height: (yield* surface.at([point]))[0] };
}

interface Route {
  /** Ends the climb at a point that is on a known mode. */
  readonly isKnown?: (place: Place) => boolean;
  /** The directions to move in, each about as long as a first step. The coordinates by default. */
  readonly axes?: Matrix;
}

/** Climbs until it converges, its point is known, or the count of evaluations reaches `limit`. */
export function* climb(
  surface: Surface,
  start: Place,
  limit: number,
  { isKnown, axes }: Route = {},
): Pilot<Summit> {
  const pointOf = (steps: Vector): Vector => (axes ? moved(start.point, axes, steps) : steps);
  const heights: number[] = [];
  // At a kink BFGS would zigzag for as long as it is let.
  const hasStalled = (height: number): boolean =>
    height - heights[heights.push(height) - 4 - start.point.length] < LEAST_GAIN;
  const search = maximise(
    { point: axes?.map(() => 0) ?? start.point, height: start.height },
    limit - surface.spent(),
    (steps, height) =>
      hasStalled(height) || (isKnown?.({ point: pointOf(steps), height }) ?? false),
  );
  let step = search.next();
  while (!step.done) step = search.next(yield* surface.at(step.value.map(pointOf)));
  if (!axes) return step.value;
  const origin = start.point.map(() => 0);
  const spans = axesOf(step.value.scale)?.map((steps) => moved(origin, axes, steps));
  return { ...step.value, point: pointOf(step.value.point), scale: scaleOf(spans ?? axes) };
}

/** The gradient and minus the Hessian in the units of `axes`, from d(d + 1) evaluations. */
function* derivatives(surface: Surface, { point, height }: Place, axes: Matrix) {
  const ways = axes.flatMap((a, j) => axes.slice(0, j + 1).map((b, k) => plus(a, b, +(k < j))));
  const values = yield* surface.at(
    ways.flatMap((way) => [plus(point, way, HESSIAN_STEP), plus(point, way, -HESSIAN_STEP)]),
  );
  const along = (j: number, k: number): number => {
    const at = j * (j + 1) + 2 * k;
    return (2 * height - values[at] - values[at + 1]) / HESSIAN_STEP ** 2;
  };
  const hessian = axes.map((_row, j) =>
    axes.map((_column, k) =>
      j === k
        ? along(j, j)
        : (along(Math.max(j, k), Math.min(j, k)) - along(j, j) - along(k, k)) / 2,
    ),
  );
  const gradient = axes.map(
    (_, j) => (values[j * (j + 3)] - values[j * (j + 3) + 1]) / (2 * HESSIAN_STEP),
  );
  return { gradient, hessian };
}

interface LocalNormal {
  readonly axes: Vector[];
  /** The slope along each axis. */
  readonly slopes: Vector;
  /** Whether the density curves upwards along the first axis. */
  readonly isSaddle: boolean;
  /** Whether the guess was near enough for its differences to be trusted. */
  readonly isScaled: boolean;
}

/** The normal with the curvature at a place, by differences along the axes `guess`. */
export function* localNormal(
  surface: Surface,
  place: Place,
  guess: Matrix,
): Pilot<LocalNormal | undefined> {
  const { gradient, hessian } = yield* derivatives(surface, place, guess);
  if (!hessian.every((row) => row.every(Number.isFinite))) return undefined;
  const pairs = spectrum(hessian);
  const origin = place.point.map(() => 0);
  const ways = pairs.map(({ value, vector }) =>
    scaled(vector, 1 / Math.sqrt(Math.max(Math.abs(value), LEAST_CURVATURE))),
  );
  return {
    axes: ways.map((way) => moved(origin, guess, way)),
    slopes: ways.map((way) => dot(way, gradient)),
    isSaddle: pairs[0].value < -0.05,
    isScaled: pairs.every(({ value }) => Math.abs(value) > 0.05 && Math.abs(value) < 20),
  };
}

/**
 * Differences across a kink or a jump give far too narrow a fit. Each axis grows until the density
 * falls along it on both sides, and a fit that had to grow does not count as converged.
 */
function* stretched(surface: Surface, summit: Summit, limit: number): Pilot<Summit> {
  const axes = principalAxes(summit.scale);
  let short = [...axes.keys()];
  let hasGrown = false;
  for (
    let pass = 0;
    pass < MOST_STRETCHES && short.length > 0 && surface.spent() + 2 * short.length <= limit;
    pass++
  ) {
    const heights = yield* surface.at(
      short.flatMap((k) => [2, -2].map((steps) => plus(summit.point, axes[k], steps))),
    );
    short = short.filter(
      (_, i) => summit.height - Math.max(heights[2 * i], heights[2 * i + 1]) < LEAST_FALL,
    );
    for (const k of short) axes[k] = scaled(axes[k], STRETCH);
    hasGrown ||= short.length > 0 && pass > 0;
  }
  const scale = scaleOf(axes);
  return axesOf(scale) ? { ...summit, scale, converged: summit.converged && !hasGrown } : summit;
}

/**
 * Laplace's approximation. Differences are retaken until their axes fit the mode. BFGS stops short
 * on a badly conditioned ridge, so the summit moves on for as long as the new axes show a slope.
 */
export function* laplace(surface: Surface, start: Summit, limit: number): Pilot<Summit> {
  const cost = hessianCost(surface.dimension) + 2;
  let summit = start;
  let isStuck = false;
  for (let pass = 0; pass < MOST_PASSES && surface.spent() + cost <= limit; pass++) {
    const guess = axesOf(summit.scale);
    const local = guess && (yield* localNormal(surface, summit, guess));
    if (!local) break;
    const { axes, slopes, isScaled } = local;
    const away = local.isSaddle
      ? yield* placeOn(surface, plus(summit.point, axes[0], slopes[0] < 0 ? -1 : 1))
      : summit;
    if (away.height > summit.height + LEAST_GAIN) {
      summit = yield* climb(surface, away, limit - cost);
      continue;
    }
    const promised = dot(slopes, slopes) / 2;
    let place: Place = summit;
    let converged = summit.converged || (isScaled && promised < LEAST_GAIN);
    let isSettled = true;
    if (promised >= LEAST_GAIN && !isStuck) {
      const next = yield* placeOn(surface, moved(summit.point, axes, slopes));
      if (
        Math.abs(next.height - summit.height - promised) < LEAST_GAIN &&
        promised > 10 * LEAST_GAIN
      )
        [place, converged] = [next, true];
      else {
        const from = next.height > summit.height ? next : summit;
        const top = yield* climb(surface, from, limit - cost, { axes });
        isSettled = top.height < summit.height + 0.5;
        isStuck = !top.converged && top.height < summit.height + LEAST_GAIN;
        [place, converged] = [top, top.converged || (converged && isSettled)];
      }
    }
    summit = { point: place.point, height: place.height, scale: scaleOf(axes), converged };
    if (isScaled && isSettled) break;
  }
  return yield* stretched(surface, summit, limit);
}
