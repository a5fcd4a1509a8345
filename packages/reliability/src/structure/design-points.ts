import { ask, createColumns, normal, type Pilot, type Rng } from "@is/core";
import { pointAt, type Vector } from "@is/math";
import type { Model, Variables } from "@is/variables";

export const POLISH_ROUNDS = 20;

/** The first round looks outwards from the start, by these distances and others between. */
const OUTWARDS = { least: 1e-3, most: 0.5 };

/**
 * Moves a point to the nearest failure that a shrinking random search finds, with `size` points a
 * round. It starts from a design point of @is/adaptive, whose gradient steps stall short of the
 * corner of an `and`, so the start may itself be no failure.
 */
export function* polish(
  rng: Rng,
  { onNormals }: Model,
  start: Vector,
  size: number,
): Pilot<Vector> {
  if (size === 0) return start;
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
    for (const [j, column] of points.entries()) column[i] = start[j] * (1 + step / distance);
  }
  let best = (yield* nearestFailure(Infinity)) ?? start;
  for (let round = 1; round < POLISH_ROUNDS; round++) {
    const scale = (0.5 * 0.78 ** round) / Math.sqrt(start.length);
    for (const [j, column] of points.entries()) rng.fillNormal(column, best[j], scale);
    best = (yield* nearestFailure(Math.hypot(...best))) ?? best;
  }
  return best;
}

/** A point of standard normal space in the user's units. */
export function inUnits({ joint }: Pick<Variables, "joint">, point: Vector): number[] {
  const out = createColumns(point.length, 1);
  joint.fromNormals(
    point.map((u) => Float64Array.of(u)),
    out,
  );
  return out.map(([x]) => x);
}

/**
 * Each input's share of the squared slope of the limit state in the normal scores z. At a design
 * point that slope is parallel to R⁻¹z, the slope of their log density. Without correlation these
 * are the usual α²; with it, they do not depend on the order of the variables.
 */
export function importanceAt(variables: Variables, point: Vector): number[] {
  const standard = normal({ mean: 0, sd: 1 });
  const joint = variables.join(point.map(() => standard));
  const scores = inUnits({ joint }, point);
  const slopes = [...scores];
  for (const j of variables.correlations().linked) {
    const pair = scores.map((z, k) =>
      k === j ? Float64Array.of(z - 0.5, z + 0.5) : Float64Array.of(z, z),
    );
    const logDensity = new Float64Array(2);
    joint.addLogDensity(pair, logDensity);
    slopes[j] = logDensity[0] - logDensity[1];
  }
  const length = Math.hypot(...slopes);
  return slopes.map((slope) => (slope / length) ** 2);
}
