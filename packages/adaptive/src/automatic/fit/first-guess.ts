import { norm, scaled } from "@is/math";
import { withTotalShare } from "../../population/mixture.js";
import { centredAt, spherical, type Mixture } from "../mixture/component.js";
import type { Exploration } from "../search/explore.js";
import { MAX_COMPONENTS, refit, withBirths, withSteps } from "./em.js";
import type { Guards } from "../mixture/guards.js";
import { logTailBeyond } from "../search/modes.js";
import type { Cloud } from "../../population/pool.js";
import type { Descent } from "../search/subset.js";

/** Chain points that are worth one independent point. */
const CHAIN_REDUNDANCY = 5;

/** The last level of subset simulation, as points to fit. */
export function cloudOf({ points, logProbability }: Descent): Cloud {
  const count = points[0].length;
  return {
    points,
    weights: new Float64Array(count).fill(1 / count),
    logIdeal: new Float64Array(count).fill(-logProbability),
    logMass: logProbability,
    size: count / CHAIN_REDUNDANCY,
  };
}

/** A component just beyond each mode, and a few more for what subset simulation found. */
export function firstGuess({ modes, descent }: Exploration, guards: Guards): Mixture {
  const atModes = modes.slice(0, MAX_COMPONENTS - 8).map((mode) => {
    const radius = norm(mode);
    const share = Math.exp(logTailBeyond(mode) - logTailBeyond(modes[0])) + 0.3;
    return centredAt(scaled(mode, 1 + 0.7 / (radius * (radius + 1))), share, 2 / (2 + radius));
  });
  const cloud = cloudOf(descent);
  const start = refit([spherical(1)], cloud);
  const fromChains = descent.reached ? refit(withBirths(start, cloud, guards), cloud) : start;
  return withSteps(withTotalShare([...withTotalShare(atModes, 2), ...fromChains]), cloud);
}
