import { dot, effectiveSize, scaleBy, sumOf } from "@is/math";
import { emStep, withTotalShare } from "../../population/mixture.js";
import {
  isStepped,
  isWarped,
  MAX_AXES,
  spherical,
  type Component,
  type Mixture,
} from "../mixture/component.js";
import { guarded, type Guards } from "../mixture/guards.js";
import { logRatios, mixtureParts, secondMoment } from "../mixture/density.js";
import type { Cloud } from "../../population/pool.js";
import { fitShape } from "./shape.js";
import { fitSteps } from "../mixture/steps.js";
import { fitWarps } from "../mixture/warps.js";
import { SETTINGS } from "../settings.js";

/** Makes weights sum to 1, after capping the few largest, which would otherwise decide a shape alone. */
export function clip(weights: Float64Array): Float64Array {
  const cap = (2 * sumOf(weights)) / Math.sqrt(weights.length);
  for (let i = 0; i < weights.length; i++) if (weights[i] > cap) weights[i] = cap;
  scaleBy(weights, 1 / sumOf(weights));
  return weights;
}

/** Points of an event that may be known to be narrow across. */
export type EventCloud = Cloud & { readonly isNarrow?: boolean };

function improve(mixture: Mixture, cloud: EventCloud): Mixture {
  const { points, weights } = cloud;
  const division =
    mixture.length > 1 ? mixtureParts(mixture, points) : { parts: [weights], sum: weights };
  const independence = cloud.size / effectiveSize(weights);
  return emStep(cloud, division, SETTINGS.fit.least, (k, { share, ...own }): Component => {
    const [component, clipped] = [mixture[k], clip(own.weights)];
    const members = {
      points: own.points,
      weights: clipped,
      size: independence * effectiveSize(clipped),
    };
    if (isStepped(component)) return { share, steps: fitSteps(members) };
    if (isWarped(component)) return { share, warps: fitWarps(members) };
    return { share, ...fitShape(members, component, cloud.isNarrow) };
  });
}

export function refit(mixture: Mixture, cloud: EventCloud): Mixture {
  // A lone component with a full covariance is fitted exactly in one step.
  const steps = cloud.points.length > MAX_AXES ? 2 : mixture.length > 1 ? 4 : 1;
  let fitted = mixture;
  for (let step = 0; step < steps; step++) fitted = improve(fitted, cloud);
  return fitted;
}

/** Adds a stepped component, if there is none and it fits the cloud better than a normal does. */
export function withSteps(mixture: Mixture, cloud: Cloud): Mixture {
  if (cloud.points.length < SETTINGS.steps.leastDimension || mixture.some(isStepped))
    return mixture;
  const stepped = improve([{ share: 1, steps: [] }], cloud);
  const likelihood = (of: Mixture): number => dot(logRatios(of, cloud.points), cloud.weights);
  const better = likelihood(stepped) > likelihood(improve([spherical(1)], cloud));
  return better ? withTotalShare([...mixture, ...stepped]) : mixture;
}

/** One component of either kind, if it serves the cloud about as well as the whole mixture. */
export function simplest(mixture: Mixture, cloud: Cloud, guards: Guards): Mixture {
  if (mixture.length === 1) return mixture;
  const momentOf = (of: Mixture): number => secondMoment(guarded(of, guards), cloud);
  const singles = [refit([spherical(1)], cloud)];
  if (mixture.some(isStepped)) singles.push(improve([{ share: 1, steps: [] }], cloud));
  // Each component flatters the mixture on the points that it was fitted to.
  const flattery = Math.min(2, 1 + (mixture.length * guards.dimension) / cloud.size / 4);
  let [best, least] = [mixture, flattery * momentOf(mixture)];
  for (const single of singles) {
    const moment = momentOf(single);
    if (moment < least) [best, least] = [single, moment];
  }
  return best;
}
