import { withTotalShare } from "../../population/mixture.js";
import type { Cloud } from "../../population/pool.js";
import { beyond, spherical, type Mixture } from "../mixture/component.js";
import type { Guards } from "../mixture/guards.js";
import type { Descent } from "../search/chains.js";
import type { Exploration } from "../search/explore.js";
import { logTailBeyond } from "../search/modes.js";
import { scrambled, type Symmetry } from "../search/symmetry.js";
import { SETTINGS } from "../settings.js";
import { refit, withBirths, withSteps } from "./em.js";
import type { Rng } from "@is/core";

/** Chain points that are worth one independent point. */
const CHAIN_REDUNDANCY = 5;

/** The last level of each splitting method, as points to fit. */
export function chainClouds(
  rng: Rng,
  found: Exploration,
  symmetry: Symmetry | undefined,
): (Cloud & Pick<Descent, "reached">)[] {
  const ends = [found.descent, found.contraction].filter((end) => end !== undefined);
  return ends.map(({ points, logProbability, reached }) => {
    const count = points[0].length;
    return {
      points: scrambled(rng, symmetry, points),
      weights: new Float64Array(count).fill(1 / count),
      logIdeal: new Float64Array(count).fill(-logProbability),
      logMass: logProbability,
      size: count / CHAIN_REDUNDANCY,
      reached,
    };
  });
}

/** A component just beyond each mode, and a few more for what the chains found. */
export function firstGuess(
  { modes, faces }: Exploration,
  clouds: ReturnType<typeof chainClouds>,
  guards: Guards,
  uses: (stage: "steps" | "births") => boolean,
): Mixture {
  const atModes = modes
    .slice(0, SETTINGS.modes.most)
    .map((mode) =>
      beyond(mode, Math.exp(logTailBeyond(mode) - logTailBeyond(modes[0])) + 0.3, faces.get(mode)),
    );
  const fromChains = clouds.flatMap((cloud) => {
    const start = refit([spherical(1)], cloud);
    return cloud.reached && uses("births") ? refit(withBirths(start, cloud, guards), cloud) : start;
  });
  const guess = [...withTotalShare(atModes, 2), ...fromChains];
  if (guess.length === 0) return [spherical(1, guards.wideScale)];
  return clouds.reduce<Mixture>(
    (mixture, cloud) => (uses("steps") ? withSteps(mixture, cloud) : mixture),
    withTotalShare(guess),
  );
}
