import { logNormalCdf, type Pilot, type Points, type Rng } from "@is/core";
import { dot, norm, pointAt, scaled, sumOf, unit, type Vector } from "@is/math";
import { indicesWhere } from "../../columns.js";
import { designPoint, linearise, type EdgePoint } from "./design-point.js";
import { failingBranch, type Probe, type Survey } from "../probe.js";
import { castRays, downhill, type Ray } from "./rays.js";
import { coordinateAxis } from "../vectors.js";

/** The last is about as far as a double-precision probability reaches. */
const RADII = [1, 2, 3, 4.5, 6.5, 9, 13, 19, 27, 38];
/** A mode e¹⁰ times less likely than the event is ignored. */
const NEGLIGIBLE_LOG_RATIO = 10;
/** Searching stops after this many starts in a row lead to nothing new. */
const PATIENCE = 4;

/** The first-order log probability of the half-space beyond a point. */
export const logTailBeyond = (point: Vector): number => logNormalCdf(-norm(point));

/** Whether `point` lies in, or within `slack` of, the half-space beyond `mode`. */
const isBeyond = (point: Vector, mode: Vector, slack: number): boolean =>
  dot(point, mode) >= norm(mode) * (norm(mode) - slack);

/** The search for an event's modes: the points of its edge that are locally nearest the origin. */
export class ModeSearch {
  readonly #probe: Probe;
  #modes: Vector[] = [];

  constructor(probe: Probe) {
    this.#probe = probe;
  }

  /** The first-order log probability of the likeliest mode. */
  get logProbability(): number | undefined {
    return this.#modes.length > 0 ? logTailBeyond(this.#modes[0]) : undefined;
  }

  /** The modes that could matter to an event of this log probability, nearest first. */
  modes(logProbability: number): Vector[] {
    const floor = logProbability - NEGLIGIBLE_LOG_RATIO;
    return this.#modes.filter((mode) => logTailBeyond(mode) > floor);
  }

  /** Follows each branch downhill from the origin, by its gradient and by regression. */
  *followBranches(rng: Rng, survey: Survey): Pilot<void> {
    const probe = this.#probe;
    // Just off the origin, where symmetric margins have no slope.
    const origin = Array.from({ length: probe.dimension }, () => 0.01 * rng.normal());
    const slopes = probe.left > 2 * probe.dimension ? yield* linearise(probe, origin) : [];
    const rays = survey.margins.flatMap((margins, branch): Ray[] => {
      const steepest = slopes[branch] && unit(scaled(slopes[branch].gradient, -1));
      const fitted = downhill(survey.points, margins);
      const agree = steepest && fitted && dot(steepest, fitted) > 0.8;
      return [steepest, agree ? undefined : fitted].flatMap((direction) =>
        direction ? [{ direction, branch }] : [],
      );
    });
    const entries = yield* castRays(probe, rays, RADII);
    yield* this.#settle(entries);
    for (let branch = 0; branch < slopes.length; branch++)
      if (slopes[branch].margin > 0 && !entries.some((entry) => entry.branch === branch))
        yield* this.#search({ point: origin, branch });
  }

  /** Looks along the mean of `points`, which lead towards the event without reaching it. */
  *followTrail(points: Points): Pilot<void> {
    const direction = unit(points.map(sumOf));
    if (direction) yield* this.#settle(yield* castRays(this.#probe, [{ direction }], RADII));
  }

  /**
   * Looks opposite the known modes, and along each coordinate: a sum of heavy-tailed inputs has one
   * mode for each input that can carry it alone.
   */
  *scanAxes(logProbability: number | undefined): Pilot<void> {
    const { dimension, left } = this.#probe;
    const opposite = this.#modes.flatMap((mode) => [scaled(mode, -1 / norm(mode))]);
    const count = 2 * dimension < left ? dimension : 0;
    const axes = Array.from({ length: count }, (_, j) => coordinateAxis(dimension, j));
    const directions = [...opposite, ...axes, ...axes.map((axis) => scaled(axis, -1))];
    const radii =
      logProbability === undefined
        ? [4.5, 9, 19, 38]
        : [Math.sqrt(2 * (NEGLIGIBLE_LOG_RATIO - logProbability))];
    const rays = directions.map((direction) => ({ direction }));
    yield* this.#settle(yield* castRays(this.#probe, rays, radii));
  }

  /** Searches from those points of the event that no known mode accounts for, nearest first. */
  *explain({ points, margins }: Survey): Pilot<void> {
    const starts = indicesWhere(margins[0].length, (i) => failingBranch(margins, i) >= 0)
      .map((i) => ({ point: pointAt(points, i), branch: failingBranch(margins, i) }))
      .sort((a, b) => norm(a.point) - norm(b.point));
    let misses = 0;
    for (const start of starts) {
      if (misses >= PATIENCE) return;
      if (!this.#covers(start.point, 0.1)) misses = (yield* this.#search(start)) ? 0 : misses + 1;
    }
  }

  /** Searches from random points outside the event, for modes that no draw has reached. */
  *roam(rng: Rng, scale: number): Pilot<void> {
    const { dimension, branches } = this.#probe;
    for (let start = 0, misses = 0; misses < PATIENCE; start++) {
      const point = Array.from({ length: dimension }, () => scale * rng.normal());
      misses = (yield* this.#search({ point, branch: start % branches })) ? 0 : misses + 1;
    }
  }

  #covers(point: Vector, slack: number): boolean {
    return this.#modes.some((mode) => isBeyond(point, mode, slack));
  }

  /** Records points of the edge, each refined to a design point while the budget lasts. */
  *#settle(entries: readonly EdgePoint[]): Pilot<void> {
    const { dimension, left } = this.#probe;
    // Refining costs a few gradients a point. With many modes, the fit does it more cheaply.
    const refine = entries.length * 3 * dimension < left;
    for (const entry of entries.toSorted((a, b) => norm(a.point) - norm(b.point))) {
      if (this.#covers(entry.point, 0.1)) continue;
      if (refine) yield* this.#search(entry);
      this.#record(entry.point);
    }
  }

  *#search(start: EdgePoint): Pilot<boolean> {
    const isKnown = (point: Vector): boolean =>
      this.#modes.some((mode) => dot(point, mode) > 0.99 * norm(point) * norm(mode)) &&
      this.#covers(point, 0.1);
    const found = yield* designPoint(this.#probe, start, isKnown);
    return found !== undefined && this.#record(found);
  }

  #record(point: Vector): boolean {
    if (!(norm(point) > 0) || this.#covers(point, 0.1)) return false;
    const others = this.#modes.filter((mode) => !isBeyond(mode, point, 0.1));
    this.#modes = [...others, point].sort((a, b) => norm(a) - norm(b));
    return true;
  }
}
