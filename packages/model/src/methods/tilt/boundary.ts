// The minimax rule for an event (Hesterberg 1988, §6.3.3): tilt until the mean is on its boundary.
import { linearFamily } from "@is/adaptive";
import { ask, BATCH_SIZE, createColumns, InputError, type Pilot } from "@is/core";
import { Bracket, scaled } from "@is/math";
import type { Margins } from "@is/variables";
import type { Space } from "./space.js";

/** A tilt for each coordinate. */
export type Tilts = readonly number[];

/** A search for one set of tilts, which may find none. */
type Search = Pilot<Tilts | undefined>;

const MAX_ROUNDS = 8;
const MAX_DOUBLINGS = 14;
const MAX_REFINEMENTS = 20;
/** Shares of the untilted margin: as good as 0; a sign of a range's end; and what to leave there. */
const CLOSE = { root: 1e-7, edge: 1e-3, short: 0.02 };
/** The finite-difference step, in scales of a coordinate. */
const STEP = 1e-3;
/** Points are tried this far from the axes and diagonals, where a sound model may give 0/0. */
const ASIDE = 1e-10;

/** Searches an event's branches, and counts the model's evaluations against a budget. */
export class BoundarySearch {
  evaluations = 0;
  readonly #space: Space;
  readonly #event: Margins;
  readonly #budget: number;
  readonly #rest: number[];
  readonly #aside: number[];
  #restMargins: number[] | undefined;

  constructor(space: Space, event: Margins, budget: number) {
    this.#space = space;
    this.#event = event;
    this.#budget = budget;
    this.#rest = space.centre([]);
    this.#aside = space.factors.map(({ discrete }, j) =>
      discrete ? 0 : ASIDE * space.scales[j] * Math.sin(j + 1),
    );
  }

  /** Each branch's margins at `point`, moved in turn along each of `moved`. NaN past the budget. */
  *#margins(point: readonly number[], moved: readonly number[] = [-1]): Pilot<Float64Array[]> {
    const out = createColumns(this.#event.branches, moved.length);
    if (this.evaluations + moved.length > this.#budget) return out.map((own) => own.fill(NaN));
    this.evaluations += moved.length;
    const columns = createColumns(point.length, moved.length);
    columns.forEach((column, j) => column.fill(point[j] + this.#aside[j]));
    moved.forEach((j, i) => j >= 0 && (columns[j][i] += STEP * this.#space.scales[j]));
    yield* ask(moved.length, () => this.#event.margins(this.#space.toPoints(columns), out));
    return out;
  }

  *#margin(branch: number, point: readonly number[]): Pilot<number> {
    return (yield* this.#margins(point))[branch][0];
  }

  /** The branch's margin where nothing is tilted. Below 0, the branch is not rare. */
  *restMargin(branch: number): Pilot<number> {
    this.#restMargins ??= (yield* this.#margins(this.#rest)).map(([margin]) => margin);
    return this.#restMargins[branch];
  }

  /** The linear statistic that rises as the margin falls. Rounding lets like inputs share a tilt. */
  *#statistic(branch: number, point: readonly number[]) {
    const moves = [-1, ...point.keys()];
    const values: number[] = [];
    for (let start = 0; start < moves.length; start += BATCH_SIZE)
      values.push(...(yield* this.#margins(point, moves.slice(start, start + BATCH_SIZE)))[branch]);
    const [margin] = values;
    const slopes = this.#space.scales.map((scale, j) => (margin - values[j + 1]) / (STEP * scale));
    return { slopes: slopes.map((slope) => Number(slope.toPrecision(7))), margin };
  }

  /** The multiple of `slopes` at whose mean `marginAt` is 0, by doubling and then narrowing. */
  *#root(slopes: Tilts, start: number, marginAt: (point: number[]) => Pilot<number>): Search {
    const { factors, scales, centre, requireLight } = this.#space;
    const spread = Math.sqrt(slopes.reduce((sum, s, j) => sum + (s * scales[j]) ** 2, 0));
    if (!(spread > 0 && spread < Infinity && start > 0)) return undefined;
    requireLight(slopes);
    const [, limit] = linearFamily(factors, slopes).domain;
    const bracket = new Bracket(0, limit);
    let [theta, margin] = [0, start];
    function* advance(): Pilot<void> {
      bracket.narrow(theta, -margin);
      theta = theta > 0 ? bracket.next() : Math.min(1 / spread, limit / 2);
      margin = yield* marginAt(centre(scaled(slopes, theta)));
    }
    for (let k = 0; margin > 0; k++) {
      if (k === MAX_DOUBLINGS) return undefined;
      const before = margin;
      yield* advance();
      if (margin >= 0 && before < CLOSE.edge * start) {
        // The boundary is the end of the range, which only an infinite tilt reaches. Stop short of it.
        const short = CLOSE.short * start;
        return yield* this.#root(slopes, start - short, function* (point) {
          return (yield* marginAt(point)) - short;
        });
      }
      if (!(margin < before)) return undefined;
    }
    for (let k = 0; k < MAX_REFINEMENTS && Math.abs(margin) > CLOSE.root * start; k++)
      yield* advance();
    return scaled(slopes, theta);
  }

  /** The tilt on a given statistic that reaches the branch, if one does. */
  *along(branch: number, slopes: Tilts): Search {
    const start = yield* this.restMargin(branch);
    return yield* this.#root(slopes, start, (point) => this.#margin(branch, point));
  }

  /** The mildest tilt found by linearising the margin at `start`, and again at each new mean. */
  *#descend(branch: number, start: readonly number[]): Search {
    let best: { tilts: Tilts; rate: number } | undefined;
    let [point, sofar]: Tilts[] = [start, start.map(() => 0)];
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const { slopes, margin } = yield* this.#statistic(branch, point);
      let tilts = yield* this.along(branch, slopes);
      if (!tilts) {
        // At a corner, as `and` makes, one face is not enough. Add its tilt to those so far.
        const from = point;
        const plane = (x: Tilts) => slopes.reduce((m, s, j) => m - s * (x[j] - from[j]), margin);
        const face = yield* this.#root(slopes, plane(this.#rest), (x) => ask(0, () => plane(x)));
        if (!face) break;
        sofar = sofar.map((tilt, j) => tilt + face[j]);
        if (!linearFamily(this.#space.factors, sofar).domain.some((end) => end > 1)) break;
        tilts = round > 0 ? yield* this.along(branch, sofar) : undefined;
      }
      if (tilts) {
        const rate = rateOf(this.#space, tilts);
        if (best && rate > best.rate * (1 - CLOSE.edge)) break;
        [best, sofar] = [{ tilts, rate }, tilts];
      }
      point = this.#space.centre(sofar);
    }
    return best?.tilts;
  }

  /** A branch's tilts: one from the centre, and one from the far side if that leads elsewhere. */
  *tiltsOf(branch: number): Pilot<Tilts[]> {
    const first = yield* this.#descend(branch, this.#rest);
    if (!first) return [];
    const { centre, scales } = this.#space;
    const mirror = centre(first).map((x, j) => 2 * this.#rest[j] - x);
    const second = yield* unlessRefused(this.#descend(branch, mirror));
    const apart = second?.reduce((sum, t, j) => sum + ((t - first[j]) * scales[j]) ** 2, 0) ?? 0;
    return second && apart > 1 ? [first, second] : [first];
  }
}

/** For a side that is only being tried: it may be too heavy, or too far, to tilt. */
export function* unlessRefused(search: Search): Search {
  try {
    return yield* search;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The Kullback–Leibler distance of a tilt. exp(−rate) bounds the probability beyond its mean. */
export function rateOf({ factors }: Space, tilts: Tilts): number {
  const family = linearFamily(factors, tilts);
  return family.mean(1) - family.cumulant(1);
}
