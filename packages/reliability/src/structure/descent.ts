import { ask, createColumns, type Pilot, type Rng } from "@is/core";
import { dot, norm, plus, scaled, type Vector } from "@is/math";
import type { Model } from "@is/variables";

const MAX_STEPS = 60;
/** Lengths in standard normal space: of a finite difference, of the longest step, and of the last. */
const STEP = { difference: 1e-4, longest: 1, last: 3e-3 };
/** The start is moved this far, or a search that began on a saddle would stay there. */
const JOLT = 0.05;
/** An old plane is drawn back by this times the square of its distance, as the boundary may curve. */
const CURVATURE = 0.02;
const SWEEPS = 200;

/** A branch's tangent plane at `at`. Failure lies where normal · u ≥ offset. */
interface Plane {
  readonly branch: number;
  readonly at: Vector;
  readonly normal: Vector;
  readonly offset: number;
}

const shortfall = ({ normal, offset }: Plane, point: Vector): number => offset - dot(normal, point);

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
 * The least point on the failing side of every plane, by ascent on the dual problem. Each sweep
 * also shifts weight between planes, as nearly parallel ones would otherwise take very long.
 */
function leastPoint(planes: readonly Plane[]): Vector {
  const weights = planes.map(() => 0);
  let point = scaled(planes[0].normal, 0);
  function add(k: number, change: number): void {
    weights[k] += change;
    point = plus(point, planes[k].normal, change);
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const before = point;
    const shortfalls = planes.map((plane) => shortfall(plane, before));
    const worst = shortfalls.indexOf(Math.max(...shortfalls));
    add(worst, Math.max(-weights[worst], shortfalls[worst]));
    for (const [k, plane] of planes.entries()) {
      if (weights[k] === 0 || k === worst) continue;
      const lead = shortfall(planes[worst], point) - shortfall(plane, point);
      const angle = norm(plus(planes[worst].normal, plane.normal, -1));
      const shift = lead > 0 ? Math.min(weights[k], lead / angle ** 2) : 0;
      add(worst, shift);
      add(k, -shift);
      add(k, Math.max(-weights[k], shortfall(plane, point)));
    }
    if (norm(plus(point, before, -1)) < 1e-9) break;
  }
  return point;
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
    const move = plus(leastPoint([newest, ...drawnBack]), point, -1);
    point = plus(point, move, Math.min(1, STEP.longest / norm(move)));
    // The origin is no design point: there the mode is not rare.
    if (norm(move) < STEP.last)
      return { evaluations, ...(norm(point) > JOLT && { optimum: point }) };
  }
  return { evaluations };
}
