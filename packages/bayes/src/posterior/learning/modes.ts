import { createColumns, InputError, type Pilot, type Proposal, type Rng } from "@is/core";
import {
  norm,
  plus,
  pointAt,
  solveLower,
  transposed,
  type Matrix,
  type Summit,
  type Vector,
} from "@is/math";
import { climb, laplaceScale } from "./climb.js";
import { axesOf } from "./matrices.js";
import type { Target } from "./target.js";

const SURVEY_SIZE = 128;
/** Climbs that suffice when all agree; each further mode earns as many again. */
const CLIMBS = 20;
/** A mode with less of the greatest one's mass than this, in logs, is ignored. */
const NEGLIGIBLE = -20;

export interface Mode extends Summit {
  /** The Cholesky factor of the scale. */
  readonly factor: Matrix;
  /** Laplace's approximation, up to a constant. */
  readonly logMass: number;
  /** The climbs that ended here. */
  visits: number;
}

export interface Search {
  /** By falling mass. */
  readonly modes: readonly Mode[];
  /** The greatest log density at which a climb stopped without finding a mode. */
  readonly unfinished: number;
  /** The highest point that the survey found. */
  readonly best: Vector;
}

/** Possible points to climb from: those given, then the highest and arbitrary ones in turn. */
function* survey(
  rng: Rng,
  target: Target,
  base: Proposal,
  given: readonly Vector[],
  limit: number,
) {
  function* possible(rows: readonly Vector[]) {
    const heights = yield* target.at(rows);
    return rows
      .map((point, i) => ({ point, height: heights[i] }))
      .filter(({ height }) => height > -Infinity);
  }
  const chosen = yield* possible(given.slice(0, Math.max(1, limit >> 2)));
  const found: typeof chosen = [];
  for (let round = 0; found.length === 0 && (round === 0 || chosen.length === 0); round++) {
    const size = Math.min(SURVEY_SIZE << Math.min(round, 3), (limit - target.evaluations) >> 2);
    if (size < 1) break;
    const points = createColumns(target.dimension, size);
    base.draw(rng, points);
    // Half of the points go further out, since the data may be at odds with the prior.
    const rows = Array.from({ length: size }, (_, i) => pointAt(points, i));
    const stretched = rows.map((row, i) => plus(row, plus(row, given[0], -1), i % 2));
    found.push(...(yield* possible(stretched)));
  }
  if (chosen.length + found.length === 0)
    throw new InputError(
      `The likelihood is zero at all ${target.evaluations} points tried. Check that the data are ` +
        "possible under the model, and that the priors or starting points cover values that fit them.",
    );
  const highest = [...found].sort((a, b) => b.height - a.height);
  return [...new Set([...chosen, ...found.flatMap((start, i) => [highest[i], start])])];
}

/**
 * Climbs from several starts. While all is well it stops at `usual` evaluations; a search that has
 * found no mode, or several, may go on to `limit`.
 */
export function* findModes(
  rng: Rng,
  target: Target,
  base: Proposal,
  given: readonly Vector[],
  { usual, limit }: { readonly usual: number; readonly limit: number },
): Pilot<Search> {
  const starts = yield* survey(rng, target, base, given, limit);
  const modes: Mode[] = [];
  const weighty = (): Mode[] =>
    modes.filter((mode) => mode.logMass > modes[0].logMass + NEGLIGIBLE);
  const modeAt = (point: Vector): Mode | undefined =>
    modes.find(
      (mode) => mode.converged && norm(solveLower(mode.factor, plus(point, mode.point, -1))) < 1,
    );
  let unfinished = -Infinity;
  for (const [climbs, start] of starts.entries()) {
    const count = Math.max(1, modes.filter(({ converged }) => converged).length);
    const isEnough = climbs >= given.length + CLIMBS * count || target.evaluations > usual * count;
    if (isEnough && climbs >= given.length) break;
    const before = target.evaluations;
    const summit = yield* climb(target, start, limit, (point) => modeAt(point) !== undefined);
    if (target.evaluations === before) break;
    const known = modeAt(summit.point);
    if (known) {
      known.visits++;
      continue;
    }
    if (!summit.converged) {
      // Of the climbs that met a wall, only one that sets a record is worth a component.
      const isRecord = summit.height > unfinished + 1;
      unfinished = Math.max(unfinished, summit.height);
      if (!isRecord) continue;
    }
    const scale = yield* laplaceScale(target, summit, limit);
    const axes = scale && axesOf(scale);
    if (!scale || !axes) continue;
    const logMass = axes.reduce((sum, axis, j) => sum + Math.log(axis[j]), summit.height);
    modes.push({ ...summit, scale, factor: transposed(axes), logMass, visits: 1 });
    modes.sort((a, b) => b.logMass - a.logMass);
  }
  const best = starts.reduce((a, b) => (b.height > a.height ? b : a)).point;
  return { modes: weighty(), unfinished, best };
}
