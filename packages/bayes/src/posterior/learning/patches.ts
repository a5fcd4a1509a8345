// Where a draw weighs far too much, the mixture gains a component with the curvature there. EM alone
// is slow to grow one, as such places hold little of the mass that it fits.
import type { Pilot } from "@is/core";
import { normalised, pointAt, scaled } from "@is/math";
import { hessianCost, localNormal } from "../search/climb.js";
import { axesOf, principalAxes, scaleOf } from "./matrices.js";
import type { PosteriorPool } from "./pool.js";
import { bodyDf, studentMixture, type Student } from "./proposal.js";
import { logDensityOf, moved, type Target } from "./target.js";

/** The log of how many times denser than the mixture the posterior must be, to get a patch. */
const LEAST_EXCESS = Math.log(12);
/** A draw with less of the pool's weight is left to the defensive components. */
const LEAST_WEIGHT = 1e-4;
/** No axis of a patch is longer than this, in prior standard deviations. */
const LONGEST = 1;

/** Up to `most` components for the pool's worst-served draws, within `budget` evaluations. */
export function* patches(
  target: Target,
  pool: PosteriorPool,
  parts: readonly Student[],
  most: number,
  budget: number,
): Pilot<Student[]> {
  const { dimension } = target;
  const end = target.evaluations + budget;
  const logWeights = pool.logWeights(pool.logTarget);
  const { weights } = normalised(logWeights);
  const heaviest = weights.indexOf(weights.reduce((a, b) => Math.max(a, b)));
  const logMass = logWeights[heaviest] - Math.log(weights[heaviest]);
  const logParts = logDensityOf(studentMixture(parts), pool.points);
  const excess = pool.logTarget.map((log, i) => log - logMass - logParts[i]);
  const worst = [...weights.keys()]
    .filter((i) => excess[i] > LEAST_EXCESS && weights[i] > LEAST_WEIGHT)
    .sort((a, b) => weights[b] - weights[a]);
  const added: Student[] = [];
  for (const i of worst) {
    if (added.length >= most || target.evaluations + 2 * hessianCost(dimension) > end) break;
    const place = { point: pointAt(pool.points, i), height: pool.logTarget[i] };
    const logAt = (part: Student): number =>
      Math.log(part.share) +
      logDensityOf(
        studentMixture([part]),
        place.point.map((x) => Float64Array.of(x)),
      )[0];
    if (added.some((part) => place.height - logMass - logAt(part) < LEAST_EXCESS)) continue;
    const logs = parts.map(logAt);
    let local = yield* localNormal(
      target,
      place,
      axesOf(parts[logs.indexOf(Math.max(...logs))].scale)!,
    );
    if (local && !local.isScaled) local = yield* localNormal(target, place, local.axes);
    if (!local) continue;
    const axes = principalAxes(scaleOf(local.axes)).map((axis) =>
      scaled(axis, Math.min(1, LONGEST / Math.hypot(...axis))),
    );
    const scale = scaleOf(axes);
    if (!axesOf(scale)) continue;
    // Newton's step, kept within two standard deviations of the draw.
    const steps = scaled(local.slopes, Math.min(1, 2 / Math.hypot(...local.slopes)));
    const isWide = (k: number): boolean => Math.hypot(...local.axes[k]) > LONGEST;
    const location = moved(
      place.point,
      local.axes,
      steps.map((step, k) => (isWide(k) ? 0 : step)),
    );
    added.push({ share: Math.max(weights[i], 0.005), df: bodyDf(dimension), location, scale });
  }
  return added;
}
