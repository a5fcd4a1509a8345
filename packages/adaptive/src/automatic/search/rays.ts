import { weightedSumInto, type Pilot, type Points } from "@is/core";
import { addScaled, dot, scaled, unit, type Vector } from "@is/math";
import { indicesWhere } from "../../columns.js";
import type { EdgePoint } from "./design-point.js";
import { failingBranch, type Probe } from "../probe.js";

const BISECTIONS = 5;
const RAYS_A_BATCH = 256;
const REGRESSION_STEPS = 10;

export interface Ray {
  readonly direction: Vector;
  /** The branch to watch. By default any will do. */
  readonly branch?: number;
}

interface Bracket {
  readonly ray: Ray;
  outside: number;
  inside: number;
  branch: number;
}

/** Evaluates each ray at one radius, while the budget lasts, and narrows its bracket. */
function* narrow(
  probe: Probe,
  brackets: Bracket[],
  radiusOf: (bracket: Bracket) => number,
): Pilot<void> {
  for (let start = 0; start < brackets.length && probe.left > 0; start += RAYS_A_BATCH) {
    const batch = brackets.slice(start, start + Math.min(RAYS_A_BATCH, probe.left));
    const margins = yield* probe.marginsAt(batch.map((b) => scaled(b.ray.direction, radiusOf(b))));
    batch.forEach((bracket, i) => {
      const branch = bracket.ray.branch ?? failingBranch(margins, i);
      if (branch >= 0 && margins[branch][i] < 0)
        Object.assign(bracket, { inside: radiusOf(bracket), branch });
      else bracket.outside = radiusOf(bracket);
    });
  }
}

/** Where rays from the origin enter the event, tried at rising `radii`. It needs no gradient. */
export function* castRays(probe: Probe, rays: readonly Ray[], radii: Vector): Pilot<EdgePoint[]> {
  const brackets = rays.map((ray) => ({ ray, outside: 0, inside: Infinity, branch: -1 }));
  for (const radius of radii) {
    const open = brackets.filter(({ branch }) => branch < 0);
    yield* narrow(probe, open, () => radius);
  }
  const entered = brackets.filter(({ branch }) => branch >= 0);
  for (let step = 0; step < BISECTIONS; step++)
    yield* narrow(probe, entered, ({ inside, outside }) => (inside + outside) / 2);
  return entered
    .filter(({ outside }) => outside > 0)
    .map(({ ray, inside, branch }) => ({ point: scaled(ray.direction, inside), branch }));
}

/**
 * The direction in which margins fall, by least squares on standard normal points (conjugate
 * gradients on the normal equations). It sees through steps, where a gradient is 0.
 */
export function downhill(points: Points, margins: Float64Array): Vector | undefined {
  const finite = indicesWhere(margins.length, (i) => Number.isFinite(margins[i]));
  const mean = finite.reduce((sum, i) => sum + margins[i], 0) / finite.length;
  const residuals = new Float64Array(margins.length);
  for (const i of finite) residuals[i] = mean - margins[i];
  const along = new Float64Array(margins.length);
  let slopes: Vector = points.map(() => 0);
  let search = slopes;
  let previous = Infinity;
  for (let step = 0; step < Math.min(REGRESSION_STEPS, points.length); step++) {
    const pull = points.map((column) => dot(column, residuals));
    const strength = dot(pull, pull);
    if (!(strength > 0)) break;
    search = search.map((x, j) => pull[j] + (strength / previous) * x);
    weightedSumInto(points, search, along);
    const length = strength / dot(along, along);
    slopes = slopes.map((x, j) => x + length * search[j]);
    addScaled(residuals, along, -length);
    previous = strength;
  }
  return unit(slopes);
}
