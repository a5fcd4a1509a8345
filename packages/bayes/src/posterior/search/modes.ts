import type { Pilot } from "@is/core";
import { largest, plus, transposed, type Matrix, type Summit } from "@is/math";
import type { Target } from "../learning/target.js";
import { climb, hessianCost, laplace, stepCost, type Place } from "./climb.js";
import { fallTo, fitOf, influences, predicted, type Fit, type Mode } from "./mode.js";
import { SEARCH } from "./settings.js";

/** Where the density is looked at, on the way from a point to a mode. */
const WAYPOINTS = [0.03, 0.3, 0.65];
export const VALLEY_COST: number = WAYPOINTS.length;

/** The furthest that a height lies below both an earlier and a later one. */
const deepestDip = (heights: readonly number[]): number =>
  largest(
    heights.map(
      (height, i) => Math.min(largest(heights.slice(0, i)), largest(heights.slice(i + 1))) - height,
    ),
  );

/** The modes that the search has found, and the one way to add to them. */
export class Modes {
  /** By falling mass. */
  all: Mode[] = [];
  /** The greatest log density at which a climb stopped without finding a mode. */
  unfinished = -Infinity;
  readonly target: Target;
  /** The count of evaluations at which the search must stop. */
  readonly limit: number;
  readonly #leastInfluence: number;

  constructor(target: Target, limit: number, samples: number) {
    this.target = target;
    this.limit = limit;
    this.#leastInfluence = SEARCH.visibleError / Math.sqrt(samples);
  }

  get left(): number {
    return this.limit - this.target.evaluations;
  }

  /** Whether there is budget for a climb and a fit, and room for one more mode. */
  get canClimb(): boolean {
    const { dimension } = this.target;
    return this.left >= stepCost(dimension) + hessianCost(dimension) && !this.isCrowded;
  }

  get isCrowded(): boolean {
    const peaks = this.all.length > SEARCH.mostModes ? this.influential() : [];
    return peaks.filter(({ isPlateau }) => !isPlateau).length > SEARCH.mostModes;
  }

  /** The modes whose loss would move an estimate by a visible part of its standard error. */
  influential(): Mode[] {
    const weighty = this.weighty();
    const shares = influences(weighty);
    return weighty.filter((_, k) => shares[k] > this.#leastInfluence);
  }

  weighty(): Mode[] {
    return this.all.filter(({ logMass }) => !this.isNegligible(logMass));
  }

  isNegligible(logMass: number): boolean {
    return logMass < (this.all.at(0)?.logMass ?? -Infinity) - SEARCH.negligible;
  }

  /** The mode that a place is on top of. A spike that stands on a mode's slope is not. */
  at({ point, height }: Place): Mode | undefined {
    return this.all.find(
      (mode) =>
        Math.abs(height - mode.height) < 1 &&
        mode.converged &&
        fallTo(mode, point) < 0.5 &&
        height < predicted(mode, point) + 0.3,
    );
  }

  /** Whether some mode is nearly as high as a fit, at its centre and 2 sd along its axes. */
  covers(fit: Fit): boolean {
    const around = transposed(fit.factor).flatMap((axis) =>
      [2, -2].map((steps) => plus(fit.point, axis, steps)),
    );
    return this.all.some((mode) =>
      [fit.point, ...around].every((point) => predicted(mode, point) > predicted(fit, point) - 1),
    );
  }

  /** The mode whose approximation is highest at a place. */
  nearest({ point }: Place): Mode {
    const heights = this.all.map((mode) => predicted(mode, point));
    return this.all[Math.max(0, heights.indexOf(largest(heights)))];
  }

  /**
   * The depth of the valley between each place and its nearest mode. A log-concave density has
   * none, so a valley is a cheap sign of another mode.
   */
  *valleys(places: readonly Place[]): Pilot<{ mode: Mode; depth: number }[]> {
    const ends = places.map((place) => this.nearest(place));
    const heights = yield* this.target.at(
      places.flatMap(({ point }, i) =>
        WAYPOINTS.map((part) => plus(point, plus(ends[i].point, point, -1), part)),
      ),
    );
    return ends.map((mode, i) => {
      const between = heights.subarray(VALLEY_COST * i, VALLEY_COST * (i + 1));
      return { mode, depth: deepestDip([places[i].height, ...between, mode.height]) };
    });
  }

  add(fit: Fit, arrivals = { count: 0 }): Mode {
    const mode = { ...fit, arrivals };
    this.all.push(mode);
    this.all.sort((a, b) => b.logMass - a.logMass);
    return mode;
  }

  /** Climbs to a mode, known or new. `axes` are the first steps. */
  *climbFrom(start: Place, axes?: Matrix): Pilot<Mode | undefined> {
    const { target, limit } = this;
    if (start.height === -Infinity) return undefined;
    const forFit = Math.min(this.left / 2, 2 * hessianCost(target.dimension) + 2);
    const isKnown = (place: Place): boolean => this.at(place) !== undefined;
    const summit = yield* climb(target, start, limit - forFit, { isKnown, axes });
    const known = this.at(summit) ?? (yield* this.#slopeOf(summit));
    if (known) return known;
    // No mode is much wider than the prior, so a low one is not worth its Hessian.
    const fitted = this.isNegligible(summit.height)
      ? summit
      : yield* laplace(target, summit, limit);
    if (!fitted.converged) this.unfinished = Math.max(this.unfinished, fitted.height);
    const fit = fitOf(fitted);
    return this.at(fitted) ?? (fit && (yield* this.#admit(fit)));
  }

  /** The mode on whose slope a climb has stalled, as it does at a wall or a kink. */
  *#slopeOf(summit: Summit): Pilot<Mode | undefined> {
    if (this.all.length === 0 || this.left < VALLEY_COST) return undefined;
    const nearest = this.nearest(summit);
    if (summit.height > nearest.height + (nearest.converged ? 0 : 1)) return undefined;
    const [{ mode, depth }] = yield* this.valleys([summit]);
    return depth <= (summit.converged ? SEARCH.leastDip : SEARCH.leastDipIfStalled)
      ? mode
      : undefined;
  }

  /** Adds a mode, in the place of a stalled climb's end if that lies on its slope. */
  *#admit(fit: Fit): Pilot<Mode> {
    const same = this.all.find(
      (mode) => Math.abs(mode.height - fit.height) < 0.1 && fallTo(mode, fit.point) < 0.1,
    );
    if (same) return same;
    const nearest = this.all.length > 0 ? this.nearest(fit) : undefined;
    if (!nearest || nearest.converged || this.left < VALLEY_COST) return this.add(fit);
    const [{ depth }] = yield* this.valleys([fit]);
    if (depth > SEARCH.leastDipIfStalled) return this.add(fit);
    this.all = this.all.filter((mode) => mode !== nearest);
    return this.add(fit, nearest.arrivals);
  }
}
