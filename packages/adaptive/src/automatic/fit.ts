import { expInto } from "@is/core";
import { addScaled, dot, effectiveSize, norm, pointAt, scaleBy, sumOf } from "@is/math";
import { indicesWhere, select, workspace } from "./columns.js";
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
import { logRatios, mixtureParts } from "./density.js";
import { secondMoment, type Cloud } from "./pool.js";
import { denoised, fitShape } from "./shape.js";
import { fitSteps } from "./steps.js";
import { fitWarps } from "./warps.js";

export const MAX_COMPONENTS = 128;
/** A component that holds less of the mass than this is dropped. */
const MIN_SHARE = 1e-5;
/** A point counts towards a component's shape if the component explains this much of it. */
const MIN_MEMBERSHIP = 1e-3;
const BIRTHS_A_ROUND = 3;
/** In fewer dimensions, normals fit a step well enough. */
const MIN_STEPPED_DIMENSION = 3;

const borrowMembers = workspace();

/** Makes weights sum to 1, after capping the few largest, which would otherwise decide a shape alone. */
export function clip(weights: Float64Array): Float64Array {
  const cap = (2 * sumOf(weights)) / Math.sqrt(weights.length);
  for (let i = 0; i < weights.length; i++) if (weights[i] > cap) weights[i] = cap;
  scaleBy(weights, 1 / sumOf(weights));
  return weights;
}

/** The points that a component explains enough of, written to `rows` without a branch. */
function membersOf(part: Float64Array, sum: Float64Array, rows: Int32Array): Int32Array {
  let count = 0;
  for (let i = 0; i < part.length; i++) {
    rows[count] = i;
    count += Number(part[i] > MIN_MEMBERSHIP * sum[i]);
  }
  return rows.subarray(0, count);
}

/** One step of weighted expectation–maximisation. Cappé et al. (2008), Stat. Comput. 18, 447–459. */
function improve(mixture: Mixture, { points, weights, size }: Cloud): Mixture {
  const { parts, sum } =
    mixture.length > 1 ? mixtureParts(mixture, points) : { parts: [weights], sum: weights };
  const independence = size / effectiveSize(weights);
  const rows = new Int32Array(weights.length);
  const fitted: Component[] = [];
  mixture.forEach((component, k) => {
    const part = parts[k];
    const indices = membersOf(part, sum, rows);
    const [own, ...columns] = borrowMembers(1 + points.length, indices.length);
    for (let row = 0; row < own.length; row++) {
      const i = indices[row];
      own[row] = (weights[i] * part[i]) / sum[i];
    }
    const share = sumOf(own);
    if (!(share > MIN_SHARE)) return;
    const members = {
      points: select(points, indices, columns),
      weights: clip(own),
      size: independence * effectiveSize(own),
    };
    if (isStepped(component)) fitted.push({ share, steps: fitSteps(members) });
    else if (isWarped(component)) fitted.push({ share, warps: fitWarps(members) });
    else fitted.push({ share, ...fitShape(members, component) });
  });
  return withTotalShare(fitted);
}

export function refit(mixture: Mixture, cloud: Cloud): Mixture {
  // A lone component with a full covariance is fitted exactly in one step.
  const steps = cloud.points.length > MAX_AXES ? 2 : mixture.length > 1 ? 4 : 1;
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
  for (let birth = 0; birth < BIRTHS_A_ROUND && grown.length < MAX_COMPONENTS; birth++) {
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
