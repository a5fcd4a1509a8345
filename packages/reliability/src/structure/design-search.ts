import { ask, createColumns, type Pilot, type Rng } from "@is/core";
import { norm, plus, pointAt, scaled, type Vector } from "@is/math";
import type { Model } from "@is/variables";
import { descend } from "./descent.js";

const MAX_DESIGN_POINTS = 8;
/** Polishing takes this share of a start's evaluations, and at most this many points a round. */
const POLISH = { share: 0.4, most: 64 };
/** Points nearer to each other than this are one design point. */
const SAME = 0.5;
/** How far along the way to a nearer design point the model is tried. */
const WAYPOINTS = [0.1, 0.3, 0.5, 0.75];
const POLISH_ROUNDS = 20;

/** The first round looks outwards from the start, by these distances and others between. */
const OUTWARDS = { least: 1e-3, most: 0.5 };

/**
 * Moves a point to the nearest failure that a shrinking random search finds, with `size` points a
 * round. It needs no slopes, so it serves discrete inputs too. The start is rough, and may itself be
 * no failure. Then, if none is found, there is no result.
 */
function* polish(
  rng: Rng,
  { onNormals }: Model,
  start: Vector,
  size: number,
): Pilot<Vector | undefined> {
  if (size === 0) return undefined;
  const points = createColumns(start.length, size);
  const failed = new Float64Array(size);
  function* nearestFailure(nearerThan: number): Pilot<Vector | undefined> {
    yield* ask(size, () => onNormals.evaluate(points, [failed]));
    let nearest: Vector | undefined;
    for (let i = 0; i < size; i++) {
      if (failed[i] !== 1) continue;
      const point = pointAt(points, i);
      if (Math.hypot(...point) < (nearest ? Math.hypot(...nearest) : nearerThan)) nearest = point;
    }
    return nearest;
  }

  const distance = Math.hypot(...start);
  for (let i = 0; i < size; i++) {
    const step = OUTWARDS.least * (OUTWARDS.most / OUTWARDS.least) ** (i / Math.max(1, size - 1));
    for (const [j, column] of points.entries()) column[i] = start[j] * (1 + step / (distance || 1));
  }
  let best = yield* nearestFailure(Infinity);
  for (let round = 1; round < POLISH_ROUNDS; round++) {
    const scale = (0.5 * 0.78 ** round) / Math.sqrt(start.length);
    for (const [j, column] of points.entries()) rng.fillNormal(column, (best ?? start)[j], scale);
    best = (yield* nearestFailure(best ? norm(best) : Infinity)) ?? best;
  }
  return best;
}

/** Whether the model fails all along the arc from `point` towards a nearer one. Then it is no optimum. */
function* slidesTo({ onNormals }: Model, point: Vector, nearer: Vector): Pilot<boolean> {
  const chord = WAYPOINTS.map((share) => plus(scaled(point, 1 - share), nearer, share));
  const arc = chord.map((each) => scaled(each, norm(point) / (norm(each) || 1)));
  const points = point.map((_, j) => Float64Array.from(arc, (each) => each[j]));
  const failed = new Float64Array(arc.length);
  yield* ask(arc.length, () => onNormals.evaluate(points, [failed]));
  return failed.every((value) => value === 1);
}

/**
 * The failures that are locally nearest to the origin, nearest first, from rough candidates and at
 * most `budget` evaluations. A point at which the descent could not converge, as on a step, stays
 * only if safe ground parts it from every nearer one.
 */
export function* findDesignPoints(
  rng: Rng,
  model: Model,
  candidates: readonly Vector[],
  budget: number,
): Pilot<{ designPoints: Vector[]; evaluations: number }> {
  const starts = candidates.toSorted((a, b) => norm(a) - norm(b)).slice(0, MAX_DESIGN_POINTS);
  const reserve = WAYPOINTS.length * Math.max(0, starts.length - 1);
  const found: { point: Vector; isOptimum: boolean }[] = [];
  let evaluations = 0;
  for (const [k, start] of starts.entries()) {
    const allowed = Math.max(0, budget - reserve - evaluations) / (starts.length - k);
    const size = Math.min(POLISH.most, Math.floor((POLISH.share * allowed) / POLISH_ROUNDS));
    const failure = yield* polish(rng, model, start, size);
    const descent = yield* descend(rng, model, failure ?? start, allowed - size * POLISH_ROUNDS);
    evaluations += size * POLISH_ROUNDS + descent.evaluations;
    // Slopes are blind to a discrete input, and may lead away from a nearer failure.
    const { optimum } = descent;
    const isOptimum = optimum !== undefined && !(failure && norm(failure) + 0.01 < norm(optimum));
    found.push({ point: isOptimum ? optimum : (failure ?? start), isOptimum });
  }

  const designPoints: Vector[] = [];
  const rank = ({ point, isOptimum }: (typeof found)[number]): number =>
    norm(point) + (isOptimum ? 0 : 0.01);
  for (const { point, isOptimum } of found.sort((a, b) => rank(a) - rank(b))) {
    let isNew = designPoints.every((other) => norm(plus(point, other, -1)) > SAME);
    for (const nearer of isOptimum ? [] : designPoints) {
      if (!isNew) break;
      isNew = evaluations + WAYPOINTS.length <= budget;
      if (!isNew) break;
      evaluations += WAYPOINTS.length;
      isNew = !(yield* slidesTo(model, point, nearer));
    }
    if (isNew) designPoints.push(point);
  }
  return { designPoints: designPoints.sort((a, b) => norm(a) - norm(b)), evaluations };
}
