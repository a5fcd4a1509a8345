import { withTotalShare } from "../../population/mixture.js";
import type { Cloud } from "../../population/pool.js";
import { beyond, MAX_AXES, spherical, type Mixture } from "../mixture/component.js";
import type { Guards } from "../mixture/guards.js";
import type { Descent } from "../search/chains.js";
import type { Exploration } from "../search/explore.js";
import { logTailBeyond } from "../search/modes.js";
import { scrambled, type Symmetry } from "../search/symmetry.js";
import { SETTINGS } from "../settings.js";
import { refit, withSteps } from "./em.js";
import type { Rng } from "@is/core";

/** The last level of each splitting method, as points to fit. */
export function chainClouds(
  rng: Rng,
  found: Exploration,
  symmetry: Symmetry | undefined,
): (Cloud & Pick<Descent, "reached">)[] {
  // In many dimensions, a second and noisier component on the same plane would only blur the fit.
  const isRedundant =
    found.isDescentExplained && found.modes.some((mode) => mode.length > MAX_AXES);
  const descent = isRedundant ? undefined : found.descent;
  const ends = [descent, found.contraction].filter((end) => end !== undefined);
  return ends.map(({ points, logProbability, reached }) => {
    const count = points[0].length;
    return {
      points: scrambled(rng, symmetry, points),
      weights: new Float64Array(count).fill(1 / count),
      logIdeal: new Float64Array(count).fill(-logProbability),
      logMass: logProbability,
      size: count / SETTINGS.fit.chainRedundancy,
      reached,
    };
  });
}

/** A component just beyond each mode, and one for what each splitting method found. */
export function firstGuess(
  { modes, faces }: Exploration,
  clouds: ReturnType<typeof chainClouds>,
  guards: Guards,
  triesSteps: boolean,
): Mixture {
  const atModes = modes
    .slice(0, SETTINGS.modes.most)
    .map((mode) =>
      beyond(mode, Math.exp(logTailBeyond(mode) - logTailBeyond(modes[0])) + 0.3, faces.get(mode)),
    );
  const fromChains = clouds.flatMap((cloud) => refit([spherical(1)], cloud));
  const guess = [...withTotalShare(atModes, 2), ...fromChains];
  if (guess.length === 0) return [spherical(1, guards.wideScale)];
  return clouds.reduce<Mixture>(
    (mixture, cloud) => (triesSteps ? withSteps(mixture, cloud) : mixture),
    withTotalShare(guess),
  );
}
