import { ask, createColumns, type Pilot, type Rng } from "@is/core";
import {
  dot,
  leastPoint,
  norm,
  plus,
  scaled,
  shortfall,
  type HalfSpace,
  type Vector,
} from "@is/math";
import type { Model } from "@is/variables";

const MAX_STEPS = 60;
/** Lengths in standard normal space: of a finite difference, of the longest step, and of the last. */
const STEP = { difference: 1e-4, longest: 1, last: 3e-3 };
/** The start is moved this far, or a search that began on a saddle would stay there. */
const JOLT = 0.05;
/** An old plane is drawn back by this times the square of its distance, as the boundary may curve. */
const CURVATURE = 0.02;

/** A branch's tangent plane at `at`. Failure lies where normal · u ≥ offset. */
interface Plane extends HalfSpace {
  readonly branch: number;
  readonly at: Vector;
}

/** The plane of the branch whose failure is nearest to a point, or deepest at it. */
function* planeAt({ onNormals: { event } }: Model, at: Vector): Pilot<Plane | undefined> {
  if (!event) return undefined;
  const size = at.length + 1;
  const points = at.map((u, j) => new Float64Array(size).fill(u).with(j + 1, u + STEP.difference));
  const margins = createColumns(event.branches, size);
  yield* ask(size, () => event.margins(points, margins));
  const planes = margins.flatMap((margin, branch) => {
    const falls = at.map((_, j) => (margin[0] - margin[j + 1]) / STEP.difference);
    const slope = norm(falls);
    if (!(slope > 0 && slope < Infinity)) return [];
    const normal = scaled(falls, 1 / slope);
    return [{ branch, at, normal, offset: dot(normal, at) + margin[0] / slope }];
  });
  return planes.sort((a, b) => shortfall(a, at) - shortfall(b, at))[0];
}

/**
 * Descends to a failure that is locally nearest to the origin, if it can within `budget` evaluations.
 * Each step goes to the least point beyond the tangent planes so far. With one plane that is the
 * usual first-order reliability iteration. The older ones stop it from swinging across a sharp
 * curve, or across the corner of an `and`.
 */
export function* descend(
  rng: Rng,
  model: Model,
  start: Vector,
  budget: number,
): Pilot<{ optimum?: Vector; evaluations: number }> {
  const jolt = new Float64Array(start.length);
  rng.fillNormal(jolt, 0, JOLT / Math.sqrt(start.length));
  let point: Vector = plus(start, [...jolt], 1);
  let [planes, evaluations]: [Plane[], number] = [[], 0];
  for (let k = 0; k < MAX_STEPS && evaluations + start.length + 1 <= budget; k++) {
    const newest = yield* planeAt(model, point);
    evaluations += start.length + 1;
    if (!newest) break;
    const gap = shortfall(newest, point);
    // A plane that shuts out a known failure is from a part that curves towards the origin.
    const isSafe = gap > STEP.last;
    planes = planes.filter(
      (old) =>
        old.branch === newest.branch && (isSafe || shortfall(old, point) <= gap + STEP.last / 10),
    );
    const drawnBack = planes.map((old) => ({
      ...old,
      offset: old.offset - CURVATURE * norm(plus(point, old.at, -1)) ** 2,
    }));
    planes.push(newest);
    const move = plus(leastPoint([newest, ...drawnBack]).point, point, -1);
    point = plus(point, move, Math.min(1, STEP.longest / norm(move)));
    // The origin is no design point: there the mode is not rare.
    if (norm(move) < STEP.last)
      return { evaluations, ...(norm(point) > JOLT && { optimum: point }) };
  }
  return { evaluations };
}
