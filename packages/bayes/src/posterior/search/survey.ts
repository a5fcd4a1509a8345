import { createColumns, InputError, type Pilot, type Proposal, type Rng } from "@is/core";
import { plus, pointAt, type Vector } from "@is/math";
import type { Target } from "../learning/target.js";
import type { Place } from "./climb.js";
import { predicted } from "./mode.js";
import { VALLEY_COST, type Modes } from "./modes.js";
import { SEARCH } from "./settings.js";

const FIRST_SIZE = 128;
/** Points whose valleys are measured together. */
const BATCH = 8;

function* possible(target: Target, rows: readonly Vector[]): Pilot<Place[]> {
  const heights = yield* target.at(rows);
  return rows
    .map((point, i) => ({ point, height: heights[i] }))
    .filter(({ height }) => height > -Infinity);
}

/** Possible draws from `base`. Every third goes twice as far from `centre`, since the data may be at odds with the prior. */
export function* survey(
  rng: Rng,
  target: Target,
  base: Proposal,
  centre: Vector,
  size: number,
): Pilot<Place[]> {
  const rows: Vector[] = [];
  while (rows.length < size) {
    const points = createColumns(target.dimension, Math.min(FIRST_SIZE, size - rows.length));
    base.draw(rng, points);
    for (const i of points[0].keys()) rows.push(pointAt(points, i));
  }
  return yield* possible(
    target,
    rows.map((row, i) => (i % 3 === 2 ? plus(row, plus(row, centre, -1)) : row)),
  );
}

/** The given starts that are possible, and a first survey, which is retaken while nothing is. */
export function* firstSurvey(
  rng: Rng,
  target: Target,
  base: Proposal,
  given: readonly Vector[],
  limit: number,
): Pilot<{ chosen: Place[]; drawn: Place[] }> {
  const chosen = yield* possible(target, given.slice(0, Math.max(1, limit >> 2)));
  let drawn: Place[] = [];
  for (let round = 0; drawn.length === 0 && (round === 0 || chosen.length === 0); round++) {
    const size = Math.min(
      FIRST_SIZE << Math.min(round, 3),
      (limit - target.evaluations) >> (round === 0 && limit > 200 ? 4 : 2),
    );
    if (size < 1) break;
    drawn = yield* survey(rng, target, base, given[0], size);
  }
  if (chosen.length + drawn.length > 0) return { chosen, drawn };
  throw new InputError(
    `The likelihood is zero at all ${target.evaluations} points tried. Check that the data are ` +
      "possible under the model, and that the priors or starting points cover values that fit them.",
  );
}

/** Whether a place is no higher than a known mode accounts for. */
export function isExplained(modes: Modes, place: Place): boolean {
  const expected = predicted(modes.nearest(place), place.point);
  return place.height < expected + 0.5 + 1e-3 * (modes.all[0].height - expected);
}

/**
 * Traces places to their modes, highest first, until the count of evaluations reaches `end`. Only
 * one that a valley parts from the known modes is climbed. Returns how many were traced.
 */
export function* trace(modes: Modes, places: readonly Place[], end: number): Pilot<number> {
  const sorted = places.toSorted((a, b) => b.height - a.height);
  const canGoOn = (): boolean => modes.target.evaluations < end;
  let traced = 0;
  for (let first = 0; first < sorted.length; first += BATCH) {
    const batch = sorted.slice(first, first + BATCH);
    const doubtful = batch.filter((place) => !isExplained(modes, place));
    if (doubtful.length > 0 && (!canGoOn() || modes.left < VALLEY_COST * doubtful.length)) break;
    for (const place of batch) if (!doubtful.includes(place)) modes.nearest(place).arrivals.count++;
    traced += batch.length - doubtful.length;
    if (doubtful.length === 0) continue;
    for (const [i, { mode, depth }] of (yield* modes.valleys(doubtful)).entries()) {
      const isParted = depth > SEARCH.leastDip || doubtful[i].height > mode.height;
      if (isParted && !(modes.canClimb && canGoOn())) continue;
      const reached = isParted ? yield* modes.climbFrom(doubtful[i]) : mode;
      if (reached) reached.arrivals.count++;
      traced++;
    }
  }
  return traced;
}
