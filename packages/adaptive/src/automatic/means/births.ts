import { addScaled, expInto, norm, pointAt, sumOf } from "@is/math";
import { indicesWhere } from "../../columns.js";
import { withTotalShare } from "../../population/mixture.js";
import type { Cloud } from "../../population/pool.js";
import { denoised } from "../fit/shape.js";
import { centredAt, MAX_AXES, type Mixture } from "../mixture/component.js";
import { logRatios } from "../mixture/density.js";
import { guarded, type Guards } from "../mixture/guards.js";
import { SETTINGS } from "../settings.js";

/** Adds components at the points that the mixture serves worst, if it serves them badly. */
export function withBirths(mixture: Mixture, cloud: Cloud, guards: Guards): Mixture {
  const { points, weights, logIdeal } = cloud;
  const inFull = points.length <= MAX_AXES;
  const tolerated = inFull ? 3 * Math.max(2, points.length) : 30;
  // The proposal's density as a multiple of the ideal one. A draw's term is its reciprocal.
  const served = (by: Mixture): Float64Array => {
    const ratios = logRatios(by, points);
    addScaled(ratios, logIdeal, -1);
    expInto(ratios, ratios);
    return ratios;
  };
  const service = served(guarded(mixture, guards));
  const grown = [...mixture];
  for (let birth = 0; birth < SETTINGS.means.birthsARound; birth++) {
    const neglected = indicesWhere(weights.length, (i) => service[i] * tolerated < 1);
    const harm = (i: number): number => weights[i] / service[i];
    if (sumOf(neglected.map(harm)) < 0.05) break;
    const worst = neglected.reduce((a, b) => (harm(b) > harm(a) ? b : a));
    const centre = inFull ? pointAt(points, worst) : denoised(pointAt(points, worst), 1);
    service[worst] = Infinity;
    if (norm(centre) === 0) continue;
    const born = centredAt(centre, Math.max(weights[worst], 0.03), 0.6);
    grown.push(born);
    addScaled(service, served([born]), 1);
  }
  return withTotalShare(grown);
}
