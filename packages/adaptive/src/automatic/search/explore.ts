import type { Pilot, Points, Rng } from "@is/core";
import type { Vector } from "@is/math";
import type { Budget } from "../budget.js";
import { indicesWhere, select } from "../../columns.js";
import { spherical, type Component, type Gaussian, type Mixture } from "../mixture/component.js";
import { reachingScale } from "../mixture/guards.js";
import { drawFrom } from "../mixture/draws.js";
import { ModeSearch } from "./modes.js";
import type { Pool } from "../../population/pool.js";
import { failingBranch, type Probe, type Survey } from "../probe.js";
import { descend, type Descent } from "./subset.js";

/** Subset simulation's points are tried as starts for the mode search up to this many. */
const MAX_STARTS = 40;

export interface Exploration {
  readonly descent: Descent;
  readonly modes: readonly Vector[];
  /** A rough log probability, if anything was found. */
  readonly logProbability: number | undefined;
}

/** Evaluates `size` draws of a mixture, and pools those in the event. */
export function* survey(
  rng: Rng,
  probe: Probe,
  pool: Pool<Component>,
  mixture: Mixture,
  size: number,
): Pilot<Survey & { hits: Points }> {
  const points = drawFrom(rng, mixture, probe.dimension, size);
  const margins = yield* probe.margins(points);
  const failed = indicesWhere(size, (i) => failingBranch(margins, i) >= 0);
  const hits = select(points, failed);
  pool.add(mixture, size, hits);
  return { points, margins, hits };
}

/** Centred normals that reach an event of this log probability, or of any if it is unknown. */
export function wideMixture(logProbability: number | undefined, dimension: number): Gaussian[] {
  const radius = Math.sqrt(-2 * (logProbability ?? 0));
  const scales =
    logProbability === undefined
      ? [1.5, 2.5, 4, 8]
      : [reachingScale(radius, dimension), reachingScale(radius, 2)];
  return scales.map((scale) => spherical(1 / scales.length, scale));
}

function thinned(points: Points, most: number): Points {
  const stride = Math.ceil(points[0].length / most);
  const indices = indicesWhere(points[0].length, (i) => most > 0 && i % stride === 0);
  return select(points, indices);
}

/**
 * Looks for all parts of an event, with at most 42% of the budget. Design points reach any depth
 * cheaply but can mislead; subset simulation needs no smoothness but walks past modes; wide draws
 * miss nothing, but only in few dimensions. Each makes up for the others.
 */
export function* explore(
  rng: Rng,
  probe: Probe,
  pool: Pool<Component>,
  budget: Budget,
): Pilot<Exploration> {
  const { dimension } = probe;
  const end = budget.part(0.42);
  const allow = (fraction: number): void =>
    probe.allow(Math.min(budget.part(fraction), end - probe.spent));
  const search = new ModeSearch(probe);
  const levelSize = Math.max(budget.part(0.02), Math.min(budget.part(0.08), 100), 1);
  const first = yield* survey(rng, probe, pool, [spherical(1)], levelSize);

  allow(budget.part(1) < 2000 ? 0.2 : 0.08);
  yield* search.followBranches(rng, first);

  allow(0.22);
  const descent = yield* descend(rng, probe, first, search.logProbability);
  const rough = (): number | undefined =>
    descent.reached
      ? Math.max(descent.logProbability, Math.min(search.logProbability ?? -Infinity, -30))
      : search.logProbability;

  allow(0.02);
  const wide = yield* survey(rng, probe, pool, wideMixture(rough(), dimension), probe.left);

  allow(0.2);
  if (!descent.reached) yield* search.followTrail(descent.points);
  yield* search.scanAxes(rough());
  const starts = thinned(descent.points, Math.min(MAX_STARTS, Math.floor(probe.left / 4)));
  probe.allow(Math.min(probe.left, budget.part(0.1)));
  yield* search.explain({ points: starts, margins: yield* probe.margins(starts) });
  yield* search.explain(wide);
  yield* search.roam(rng, wideMixture(rough(), dimension)[0].rest);

  const logProbability = rough();
  return { descent, logProbability, modes: search.modes(logProbability ?? 0) };
}
