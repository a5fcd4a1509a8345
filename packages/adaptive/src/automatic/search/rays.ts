import { weightedSumInto, type Pilot, type Points } from "@is/core";
import { addScaled, clamp, dot, plus, scaled, unit, type Vector } from "@is/math";
import { indicesWhere } from "../../columns.js";
import { failingBranch, type Probe } from "../probe.js";
import { SETTINGS } from "../settings.js";
import type { EdgePoint } from "./design-point.js";

const { radii, tolerance, mostSteps } = SETTINGS.rays;
const RAYS_A_BATCH = 256;
const REGRESSION_STEPS = 10;

export interface Ray {
  readonly direction: Vector;
  /** Where it starts. The default is the origin. */
  readonly from?: Vector;
  /** The branch to watch. By default any will do. */
  readonly branch?: number;
  /** That branch's margin at the start, and the radius at which its slope there would end it. */
  readonly forecast?: { readonly margin: number; readonly radius: number };
  /** A radius that is known to be inside the event. */
  readonly inside?: number;
}

/** Where a ray enters the event. */
export interface Entry extends EdgePoint {
  /** Whether that is just where the slope at the start said, as it is for a linear margin. */
  readonly isAsForecast: boolean;
}

interface Sounding {
  readonly radius: number;
  readonly margin: number;
}

const secantRoot = (a: Sounding, b: Sounding): number =>
  a.radius + (a.margin * (b.radius - a.radius)) / (a.margin - b.margin);

/** The search along one ray: by secants while they serve, and else by fixed radii and bisection. */
class Bracket {
  /** The radius to try next. */
  radius: number;
  isOver = false;
  #outside: Sounding;
  #inside: Sounding | undefined;
  #branch: number;
  #steps = 0;
  #root: number | undefined;

  constructor(readonly ray: Ray) {
    const { forecast, inside, branch = -1 } = ray;
    this.#outside = { radius: 0, margin: forecast?.margin ?? NaN };
    this.#inside = inside === undefined ? undefined : { radius: inside, margin: NaN };
    this.#branch = branch;
    const guess = forecast ? Math.min(forecast.radius + tolerance / 2, radii[5]) : radii[0];
    this.radius = inside === undefined ? guess : inside / 2;
  }

  /** Takes in the margins at the present radius. */
  narrow(margins: Points, row: number): void {
    const [{ ray, radius }, before] = [this, this.#outside];
    const branch = ray.branch ?? failingBranch(margins, row);
    const margin = branch < 0 ? Infinity : margins[branch][row];
    if (margin < 0) [this.#inside, this.#branch] = [{ radius, margin }, branch];
    else this.#outside = { radius, margin };
    const [outside, inside] = [this.#outside, this.#inside];
    const root = ray.forecast ? secantRoot(inside ?? before, outside) : NaN;
    const gap = (inside?.radius ?? Infinity) - outside.radius;
    if (margin < 0 && radius - root < tolerance && this.#isGuess) this.#root = root;
    else if (inside && gap < 2 * tolerance) this.#root = inside.radius;
    else if (inside) {
      // A secant can creep up from one side, so every third step halves.
      const wanted = Number.isFinite(root) && this.#steps % 3 < 2 ? root : inside.radius - gap / 2;
      this.radius = clamp(wanted, outside.radius + gap / 8, inside.radius - gap / 8);
    } else {
      const rung = radii.find((each) => each > 1.2 * radius) ?? NaN;
      this.radius = root > radius ? Math.min(rung, root + 0.3 * (root - radius) + tolerance) : rung;
    }
    this.isOver = this.#root !== undefined || !(this.radius > 0) || ++this.#steps >= mostSteps;
  }

  /** A secant that lands by the last point proves little unless that point was itself a forecast. */
  get #isGuess(): boolean {
    return this.#steps === 0 || this.#outside.radius > 0.6 * this.radius;
  }

  get entry(): Entry | undefined {
    const { direction, from, forecast } = this.ray;
    const radius = this.#root ?? this.#inside?.radius;
    if (radius === undefined || (!forecast && this.#outside.radius === 0)) return undefined;
    return {
      point: from ? plus(from, direction, radius) : scaled(direction, radius),
      branch: this.#branch,
      isAsForecast: Math.abs(radius - (forecast?.radius ?? NaN)) < tolerance / 4,
    };
  }
}

/** Where each ray enters the event, if it does before the budget ends. It needs no gradient. */
export function* castRays(probe: Probe, rays: readonly Ray[]): Pilot<(Entry | undefined)[]> {
  const brackets = rays.map((ray) => new Bracket(ray));
  for (let open = brackets; open.length > 0 && probe.left > 0;) {
    const batch = open.slice(0, Math.min(RAYS_A_BATCH, probe.left));
    const { margins } = yield* probe.surveyAt(
      batch.map(({ ray: { from, direction }, radius }) =>
        from ? plus(from, direction, radius) : scaled(direction, radius),
      ),
    );
    batch.forEach((bracket, row) => bracket.narrow(margins, row));
    open = open.filter(({ isOver }) => !isOver);
  }
  return brackets.map(({ entry }) => entry);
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
