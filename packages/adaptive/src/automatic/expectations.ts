import { createColumns, type Points, type Rng } from "@is/core";
import { blockSizeFor, leftOver, pilotBudget } from "./budget.js";
import { spherical, type Mixture } from "./component.js";
import { refit, withBirths } from "./fit.js";
import { guarded, reachingScale, type Guards } from "./guards.js";
import { drawFrom } from "./mixture.js";
import { joined, Pool, type Cloud } from "./pool.js";
import type { Learnt } from "./proposal.js";
import { balanced, pruned } from "./shares.js";
import { dot } from "./vectors.js";

const ROUNDS = 3;
/** Heights average about 1. A floor keeps their logarithms finite. */
const MIN_HEIGHT = 1e-6;
/** With fewer draws a round, a fit would be mostly noise. */
const MIN_ROUND_SIZE = 30;

/** Functions of standard normal inputs whose means are wanted. */
export interface Integrands {
  readonly dimension: number;
  readonly outputs: number;
  /** Fills one column for each output. The pilot ignores values that are not finite. */
  evaluate(normals: Points, out: readonly Float64Array[]): void;
  /**
   * Further functions to serve, made from the outputs so far and their weights: for a quantile,
   * the indicator of passing its present estimate.
   */
  readonly derive?: (values: Points, weights: Float64Array) => Points;
}

/**
 * The pool weighted by √Σ((f − mean) / spread)², which minimises the sum of the outputs' scaled
 * variances under the ratio and regression estimators. The spread is the mean absolute deviation,
 * which gives a rare output as much of the proposal as a common one.
 */
function idealCloud(pool: Pool, values: Points, derive: Integrands["derive"]): Cloud | undefined {
  const plain = pool.cloud();
  if (!plain) return undefined;
  const { weights } = plain;
  const heights = new Float64Array(weights.length);
  for (const column of [...values, ...(derive?.(values, weights) ?? [])]) {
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
 * Learns one proposal for the means of several outputs. At least 30% of it is the standard normal,
 * so no variance is much above that of plain sampling. The pilot takes about 15% of `samples`.
 */
export function learnForExpectations(
  rng: Rng,
  integrands: Integrands,
  { samples }: { samples: number },
): Learnt {
  const { dimension, outputs } = integrands;
  const roundSize = pilotBudget(samples, dimension).part(0.035);
  const wideScale = reachingScale(2.5, dimension);
  const guards: Guards = { dimension, standard: 0.3, wide: 0.05, wideScale, twin: 0.2 };
  const pool = new Pool(dimension);
  let values: Points = createColumns(outputs, 0);
  let evaluations = 0;
  const finish = (components: Mixture): Learnt => ({
    proposal: { dimension, components, blockSize: blockSizeFor(samples - evaluations, dimension) },
    evaluations,
    secondOpinion: null,
    warnings: [],
  });
  const survey = (mixture: Mixture): Cloud | undefined => {
    const size = roundSize + leftOver(samples - evaluations - roundSize, dimension);
    const points = drawFrom(rng, mixture, dimension, size);
    const out = createColumns(outputs, size);
    integrands.evaluate(points, out);
    evaluations += size;
    pool.add(mixture, size, points);
    values = joined(values, out);
    return idealCloud(pool, values, integrands.derive);
  };
  const unfitted = [spherical(0.8), spherical(0.2, wideScale)];
  if (roundSize < MIN_ROUND_SIZE) return finish(unfitted);

  const far = [wideScale, 2.5, 5].map((scale) => spherical(0.2, scale));
  let cloud = survey([spherical(0.4), ...far]);
  let mixture: Mixture = [spherical(1)];
  for (let round = 0; cloud && round < ROUNDS; round++) {
    mixture = refit(withBirths(mixture, cloud, guards), cloud);
    cloud = survey(guarded(mixture, { ...guards, standard: 0.15, wide: 0.15, twin: 0.3 }));
  }
  if (!cloud) return finish(unfitted);
  mixture = pruned(refit(withBirths(mixture, cloud, guards), cloud), cloud, guards);
  return finish(balanced(refit(mixture, cloud), cloud, guards));
}
