import {
  centredAt,
  isStepped,
  isWarped,
  MAX_AXES,
  spherical,
  withTotalShare,
  type Component,
  type Mixture,
} from "./component.js";
import { guarded, type Guards } from "./guards.js";
import { logRatios, mixtureRatio } from "./mixture.js";
import { effectiveSize, type Cloud } from "./pool.js";
import { denoised, fitShape } from "./shape.js";
import { fitSteps } from "./steps.js";
import { addScaled, dot, indicesWhere, norm, pointAt, select, total } from "./vectors.js";
import { fitWarps } from "./warps.js";

export const MAX_COMPONENTS = 128;
/** A component that holds less of the mass than this is dropped. */
const MIN_SHARE = 1e-5;
/** A point counts towards a component's shape if the component explains this much of it. */
const MIN_MEMBERSHIP = 1e-3;
const BIRTHS_A_ROUND = 3;
/** In fewer dimensions, normals fit a step well enough. */
const MIN_STEPPED_DIMENSION = 3;

/** Caps the few largest weights, which would otherwise decide a shape alone. */
export function clipped(weights: Float64Array): Float64Array {
  const mass = total(weights);
  const cap = (2 * mass) / Math.sqrt(weights.length);
  const capped = weights.map((weight) => Math.min(weight, cap));
  const sum = total(capped);
  return capped.map((weight) => weight / sum);
}

/** One step of weighted expectation–maximisation. Cappé et al. (2008), Stat. Comput. 18, 447–459. */
function improve(mixture: Mixture, { points, weights, size }: Cloud): Mixture {
  const { parts, sum } = mixtureRatio(mixture)(points, new Float64Array(weights.length));
  const independence = size / effectiveSize(weights);
  const fitted = mixture.flatMap((component, k): Component[] => {
    const part = parts[k];
    const indices = indicesWhere(weights.length, (i) => part[i] > MIN_MEMBERSHIP * sum[i]);
    const own = new Float64Array(indices.length);
    indices.forEach((i, row) => (own[row] = (weights[i] * part[i]) / sum[i]));
    const share = total(own);
    if (!(share > MIN_SHARE)) return [];
    const tamed = clipped(own);
    const members = {
      points: select(points, indices),
      weights: tamed,
      size: independence * effectiveSize(tamed),
    };
    if (isStepped(component)) return [{ share, steps: fitSteps(members) }];
    if (isWarped(component)) return [{ share, warps: fitWarps(members) }];
    return [{ share, ...fitShape(members, component) }];
  });
  return withTotalShare(fitted);
}

export function refit(mixture: Mixture, cloud: Cloud): Mixture {
  const steps = cloud.points.length <= MAX_AXES ? 4 : 2;
  let fitted = mixture;
  for (let step = 0; step < steps; step++) fitted = improve(fitted, cloud);
  return fitted;
}

/** Adds a stepped component, if there is none and it fits the cloud better than a normal does. */
export function withSteps(mixture: Mixture, cloud: Cloud): Mixture {
  if (cloud.points.length < MIN_STEPPED_DIMENSION || mixture.some(isStepped)) return mixture;
  const stepped = improve([{ share: 1, steps: [] }], cloud);
  const likelihood = (of: Mixture): number => dot(logRatios(of, cloud.points), cloud.weights);
  const better = likelihood(stepped) > likelihood(improve([spherical(1)], cloud));
  return better ? withTotalShare([...mixture, ...stepped]) : mixture;
}

/** One component of either kind, if it serves the cloud about as well as the whole mixture. */
export function simplest(mixture: Mixture, cloud: Cloud, guards: Guards): Mixture {
  if (mixture.length === 1) return mixture;
  const secondMoment = (of: Mixture): number => {
    const terms = logRatios(guarded(of, guards), cloud.points);
    return dot(
      cloud.weights,
      terms.map((logRatio, i) => Math.exp(cloud.logIdeal[i] - logRatio)),
    );
  };
  const singles = [refit([spherical(1)], cloud)];
  if (mixture.some(isStepped)) singles.push(improve([{ share: 1, steps: [] }], cloud));
  // Each component flatters the mixture on the points that it was fitted to.
  const flattery = Math.min(2, 1 + (mixture.length * guards.dimension) / cloud.size / 4);
  let [best, least] = [mixture, flattery * secondMoment(mixture)];
  for (const single of singles) {
    const moment = secondMoment(single);
    if (moment < least) [best, least] = [single, moment];
  }
  return best;
}

/** Adds components at the points that the mixture serves worst, if it serves them badly. */
export function withBirths(mixture: Mixture, cloud: Cloud, guards: Guards): Mixture {
  const { points, weights, logIdeal } = cloud;
  const inFull = points.length <= MAX_AXES;
  const tolerated = inFull ? 3 * Math.max(2, points.length) : 30;
  // The proposal's density as a multiple of the ideal one. A draw's term is its reciprocal.
  const served = (by: Mixture): Float64Array =>
    logRatios(by, points).map((logRatio, i) => Math.exp(logRatio - logIdeal[i]));
  const service = served(guarded(mixture, guards));
  const grown = [...mixture];
  for (let birth = 0; birth < BIRTHS_A_ROUND && grown.length < MAX_COMPONENTS; birth++) {
    const neglected = indicesWhere(weights.length, (i) => service[i] * tolerated < 1);
    const harm = (i: number): number => weights[i] / service[i];
    if (total(neglected.map(harm)) < 0.05) break;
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
