import type { Pilot, Points, Rng } from "@is/core";
import { normalised } from "@is/math";
import { refit } from "./fit.js";
import type { PosteriorPool } from "./pool.js";
import { blend, HEAVY_DF, sharing, studentMixture, widened, type Student } from "./proposal.js";
import { batchesOf } from "./target.js";

/** An event whose posterior probability is wanted. */
export interface TailEvent {
  /** Sets a value for each point: below 0 inside the event, and lower the nearer to it. */
  margin(free: Points, out: Float64Array): void;
}

/** The body alone measures an event at least this likely. */
const COMMON = 0.03;
/** The share of a round's draws that sets the next level. */
const ELITE = 0.15;
const MAX_LEVELS = 12;
const FLATTENING = 0.3;
const MAX_PARTS = 4;
/** Rounds fitted to the event itself. */
const ARRIVALS = 3;

function marginsOf(event: TailEvent, points: Points): Float64Array {
  const margins = new Float64Array(points[0].length);
  for (const [out, ...batch] of batchesOf([margins, ...points])) event.margin(batch, out);
  return margins;
}

/**
 * Components for the posterior within a rare event (Hesterberg 1988, §4.3.2), or within its
 * complement if that is the rare side. They are led there through a sequence of levels of the
 * margin. A common event needs none; undefined means that the event was not reached.
 */
export function* tailComponents(
  rng: Rng,
  pool: PosteriorPool,
  body: readonly Student[],
  event: TailEvent,
  budget: number,
): Pilot<Student[] | undefined> {
  const { weights } = normalised(pool.logWeights(pool.logTarget));
  const chance = marginsOf(event, pool.points).reduce((p, m, i) => (m < 0 ? p + weights[i] : p), 0);
  if (chance > COMMON && chance < 1 - COMMON) return [];
  const isRareSide = (margin: number): boolean => margin < 0 === chance < 0.5;
  const dimension = pool.points.length;
  const roundSize = Math.min(400 + 50 * dimension, Math.floor(budget / 4));
  if (roundSize < 20) return undefined;
  const main = body.reduce((a, b) => (b.share > a.share ? b : a));
  // A level cuts a thin slice, so some of the body's spread is kept for the next step.
  const loosened = (part: Student, kept: number): Student => ({
    ...part,
    df: Math.max(HEAVY_DF, dimension / 2),
    scale: blend(1, part.scale, kept, main.scale),
  });
  let parts = sharing(1, body, 0.1).map((part) => widened(part, 2));
  let arrivals = 0;
  const most = Math.min(MAX_LEVELS, budget / roundSize);
  for (let round = 1; round <= most && arrivals < ARRIVALS; round++) {
    yield* pool.draw(rng, studentMixture(parts), roundSize);
    const gaps = marginsOf(event, pool.points).map((margin, i) => {
      if (pool.logTarget[i] === -Infinity || Number.isNaN(margin)) return Infinity;
      return isRareSide(margin) ? -1 : Math.abs(margin);
    });
    const logWeights = pool.logWeights(pool.logTarget);
    const below = (level: number, power = 1) =>
      pool.cloud(
        pool.logTarget.map((log, i) =>
          gaps[i] < level ? log - (1 - power) * logWeights[i] : -Infinity,
        ),
      );
    const inside = below(0);
    const level = gaps.slice(-roundSize).sort()[Math.floor(ELITE * roundSize)];
    const hasArrived = arrivals > 0 || level < 0 || (inside?.size ?? 0) >= 10 + 2 * dimension;
    // Flattened weights on the way keep one heavy point from drawing the fit to its side alone.
    const cloud = arrivals > 0 ? inside : below(hasArrived ? 0 : level, FLATTENING);
    if (hasArrived) arrivals++;
    const fitted = cloud && sharing(1, yield* refit(parts, cloud, MAX_PARTS), 0.1);
    parts =
      fitted?.map((part) => loosened(part, hasArrived ? 0.05 : 0.5)) ??
      parts.map((part) => widened(part, 3));
  }
  return arrivals > 0 ? parts : undefined;
}
