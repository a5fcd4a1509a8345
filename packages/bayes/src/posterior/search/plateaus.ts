// Where a parameter stops mattering, as the mean of a mixture's empty component does, the posterior
// has a low plateau as wide as the prior. It has no peak for a climb to find, yet may hold much mass.
import type { Pilot } from "@is/core";
import { diagonal } from "@is/math";
import { scaleOf } from "../learning/matrices.js";
import { climb, hessianCost, localNormal } from "./climb.js";
import { fitOf, type Fit } from "./mode.js";
import type { Modes } from "./modes.js";
import { SEARCH } from "./settings.js";

/** Normal scores at which the likelihood must agree. They are unequal, or a mirror image would. */
const FAR = [-3.5, 4];
const SAME_LIKELIHOOD = 0.01;

function* plateauBeside(modes: Modes, fit: Fit, j: number): Pilot<Fit | undefined> {
  const { target, limit } = modes;
  const heights = yield* target.at(FAR.map((score) => fit.point.with(j, score)));
  const [low, high] = FAR.map((score, k) => heights[k] + score ** 2 / 2);
  if (!(Math.abs(low - high) < SAME_LIKELIHOOD) || !modes.canClimb) return undefined;
  const widths = fit.point.map((_, k) => (k === j ? 1 : Math.sqrt(fit.scale[k][k])));
  const others = diagonal(widths).toSpliced(j, 1);
  const start = { point: fit.point.with(j, FAR[1]), height: heights[1] };
  const forFit = hessianCost(target.dimension);
  const top =
    others.length > 0 ? yield* climb(target, start, limit - forFit, { axes: others }) : start;
  const height = top.height + FAR[1] ** 2 / 2;
  const local = modes.isNegligible(height)
    ? undefined
    : yield* localNormal(target, top, diagonal(widths));
  if (!local) return undefined;
  return fitOf({
    point: top.point.with(j, 0),
    height,
    scale: scaleOf(local.axes),
    converged: true,
  });
}

/** Adds a fit for each plateau beside a mode that matters, and beside those plateaus in turn. */
export function* addPlateaus(modes: Modes): Pilot<void> {
  const waiting: Fit[] = modes.influential();
  for (const fit of waiting)
    for (const j of fit.point.keys()) {
      if (modes.left < FAR.length || waiting.length > 2 * SEARCH.mostModes) return;
      // A fit that is as wide as the prior already holds its plateau.
      const plateau = fit.scale[j][j] < 0.25 ? yield* plateauBeside(modes, fit, j) : undefined;
      if (!plateau || modes.isNegligible(plateau.logMass) || modes.covers(plateau)) continue;
      modes.add({ ...plateau, isPlateau: true }, { count: Infinity });
      waiting.push(plateau);
    }
}
