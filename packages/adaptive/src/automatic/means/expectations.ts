import { createColumns, piloted, type Pilot, type Points, type Rng } from "@is/core";
import { dot } from "@is/math";
import { withTotalShare } from "../../population/mixture.js";
import { blockSizeFor, leftOver, pilotBudget } from "../budget.js";
import { askColumns, joined } from "../../columns.js";
import { spherical, type Component, type Mixture } from "../mixture/component.js";
import { logRatios } from "../mixture/density.js";
import { refit, withBirths } from "../fit/em.js";
import { guarded, reachingScale, type Guards } from "../mixture/guards.js";
import { drawFrom } from "../mixture/draws.js";
import { Pool, type Cloud } from "../../population/pool.js";
import type { Learnt } from "../proposal.js";
import type { Integrands } from "../probe.js";
import { needsOf, rescue } from "./parts.js";
import { balanced, pruned } from "../fit/shares.js";

const ROUNDS = 3;
/** The part of the budget that rare outputs plan for. Their pilots spend at most 60% of it. */
const RESCUE_SHARE = 0.6;
/** Heights average about 1. A floor keeps their logarithms finite. */
const MIN_HEIGHT = 1e-6;
/** With fewer draws a round, a fit would be mostly noise. */
const MIN_ROUND_SIZE = 30;

/**
 * The pool weighted by √Σ((f − mean) / spread)², which minimises the sum of the outputs' scaled
 * variances under the ratio and regression estimators. The spread is the mean absolute deviation,
 * which gives a rare output as much of the proposal as a common one.
 */
function idealCloud(
  pool: Pool<Component>,
  values: Points,
  sought: ReadonlySet<number>,
  derive: Integrands["derive"],
): Cloud | undefined {
  const plain = pool.cloud();
  if (!plain) return undefined;
  const { weights } = plain;
  const heights = new Float64Array(weights.length);
  const served = values.filter((_, output) => !sought.has(output));
  for (const column of [...served, ...(derive?.(values, weights) ?? [])]) {
    // Offsets from a typical value are exactly 0 for a constant, and for most of a rare output.
    const typical = column.find(Number.isFinite) ?? 0;
    const offsets = column.map((value) => (Number.isFinite(value) ? value - typical : 0));
    const mean = dot(offsets, weights);
    const deviations = offsets.map((offset) => Math.abs(offset - mean));
    const spread = dot(deviations, weights);
    if (!(spread > 0 && spread < Infinity)) continue;
    for (let i = 0; i < heights.length; i++)
      heights[i] = Math.hypot(heights[i], Math.min(deviations[i] / spread, 1e300));
  }
  if (heights.every((height) => height === 0)) return undefined;
  return pool.cloud(heights.map((height) => Math.log(height + MIN_HEIGHT)));
}

/**
 * Learns one proposal for the means of several outputs. At least 15% of it is the standard normal,
 * so no variance is far above that of plain sampling. The pilot takes about 15% of `samples`, and
 * more when an output is too rare for it, and must be sought as an event.
 */
export const learnForExpectations = /* @__PURE__ */ piloted(function* (
  rng: Rng,
  integrands: Integrands,
  { samples }: { samples: number },
): Pilot<Learnt> {
  const { dimension, outputs } = integrands;
  const roundSize = pilotBudget(samples, dimension).part(0.035);
  const wideScale = reachingScale(2.5, dimension);
  const guards: Guards = { dimension, standard: 0.3, wide: 0.05, wideScale, twin: 0.2 };
  const pool = new Pool(dimension, logRatios);
  let values: Points = createColumns(outputs, 0);
  let evaluations = 0;
  const sought = new Set<number>();
  const finish = (components: Mixture): Learnt => ({
    proposal: { dimension, components, blockSize: blockSizeFor(samples - evaluations, dimension) },
    evaluations,
    secondOpinion: null,
    warnings: [],
  });
  function* survey(mixture: Mixture, least = roundSize): Pilot<Cloud | undefined> {
    const size = least + leftOver(samples - evaluations - least, dimension);
    const points = drawFrom(rng, mixture, dimension, size);
    if (size > 0)
      values = joined(
        values,
        yield* askColumns(outputs, size, (out) => integrands.evaluate(points, out)),
      );
    evaluations += size;
    pool.add(mixture, size, points);
    return idealCloud(pool, values, sought, integrands.derive);
  }
  const unfitted = [spherical(0.8), spherical(0.2, wideScale)];
  if (roundSize < MIN_ROUND_SIZE) return finish(unfitted);

  const far = [wideScale, 2.5, 5].map((scale) => spherical(0.2, scale));
  let cloud = yield* survey([spherical(0.4), ...far]);
  let mixture: Mixture = [];
  function* learn(rounds: number): Pilot<void> {
    mixture = [spherical(1)];
    for (let round = 0; cloud && round < rounds; round++) {
      mixture = refit(withBirths(mixture, cloud, guards), cloud);
      cloud = yield* survey(guarded(mixture, { ...guards, standard: 0.15, wide: 0.15, twin: 0.3 }));
    }
  }
  yield* learn(ROUNDS);

  const needs = needsOf(values, pool.cloud()?.weights ?? new Float64Array(0));
  const rescued = yield* rescue(rng.fork("rescue"), integrands, needs, RESCUE_SHARE * samples);
  evaluations += rescued.evaluations;
  for (const output of rescued.outputs) sought.add(output);
  if (needs.length > 0) cloud = yield* survey(unfitted, 0);
  // Their few huge terms have spoilt the fit for the other outputs, which starts again without them.
  if (sought.size > 0) yield* learn(ROUNDS - 1);
  if (cloud) {
    mixture = pruned(refit(withBirths(mixture, cloud, guards), cloud), cloud, guards);
    mixture = balanced(refit(mixture, cloud), cloud, guards);
  } else mixture = unfitted;
  const added = rescued.mixtures.flatMap((part) =>
    withTotalShare(part, 1 / rescued.mixtures.length),
  );
  return finish(withTotalShare([...mixture, ...added]));
});
