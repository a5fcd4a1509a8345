// The pool and the EM step are those of the automatic proposal. The M step differs: that one fits
// normals of few axes, shrunk towards the standard normal. A posterior may be far narrower than its
// prior in every direction, so this fits full Student t's, shrunk towards the previous fit.
import { centred, covarianceOf, emStep, type Members } from "@is/adaptive/population";
import { ask, createColumns, multivariateT, type Pilot } from "@is/core";
import { dot, effectiveSize, plus, scaleBy, spectrum, sumOf } from "@is/math";
import { axesOf, conditioned } from "./matrices.js";
import { blend, sharing, type Student } from "./proposal.js";
import { logDensityOf } from "./target.js";

/** Far points shape a t's tails, however little of them it explains. */
const LEAST = { share: 1e-8, membership: 0 };
/** Among many components that would cost their number times the work, for little. */
const LEAST_OF_MANY = { ...LEAST, membership: 1e-3 };
const MANY_PARTS = 8;
/** A fit need not visit a point of less weight. */
const LEAST_WEIGHT = 1e-12;
/** Effective points for each parameter of the mixture, before it may gain a component. */
const POINTS_PER_PARAMETER = 3;

const parametersOf = (dimension: number): number => ((dimension + 1) * (dimension + 2)) / 2;

/** The E step: each component's log density and part at each point, and the mean log density. */
function divide(mixture: readonly Student[], { points, weights }: Members) {
  const logs = mixture.map((part) => logDensityOf(multivariateT(part), points));
  const [sum, ...parts] = createColumns(1 + mixture.length, weights.length);
  let score = 0;
  for (let i = 0; i < weights.length; i++) {
    let top = -Infinity;
    for (const log of logs) top = Math.max(top, log[i]);
    for (let k = 0; k < parts.length; k++)
      sum[i] += parts[k][i] = mixture[k].share * Math.exp(logs[k][i] - top);
    score += weights[i] * (top + Math.log(sum[i]));
  }
  return { logs, parts, sum, score };
}

/** The M step for one t, shrunk towards `anchor` as if that had been fitted to a few points. */
function maximise(
  part: Student,
  anchor: Student,
  { points, weights }: Omit<Members, "size">,
  logAt: (member: number) => number,
): Pick<Student, "location" | "scale"> {
  const dimension = points.length;
  // A t is a normal with a random precision, whose mean at a point follows from the density there.
  const atCentre = part.location.map((x) => Float64Array.of(x));
  const [logPeak] = logDensityOf(multivariateT(part), atCentre);
  const power = 2 / (part.df + dimension);
  const pulls = weights.map((weight, i) => weight * Math.exp(power * (logAt(i) - logPeak)));
  scaleBy(pulls, 1 / sumOf(pulls));
  const mean = points.map((column) => dot(column, pulls));
  const scatter = covarianceOf(centred({ points, weights: pulls }, mean));
  const size = effectiveSize(weights);
  const trust = size / (size + 2 + 2 * dimension);
  const scale = conditioned(blend(trust, scatter, 1 - trust, anchor.scale));
  const location = plus(mean, plus(anchor.location, mean, -1), 1 / (1 + size));
  return axesOf(scale) ? { location, scale } : part;
}

/** Weighted EM. The score is the mean log density, less Akaike's allowance for overfitting. */
function* refine(
  anchors: readonly Student[],
  cloud: Members,
  steps: number,
): Pilot<{ parts: Student[]; score: number }> {
  let parts = sharing(1, anchors).map((anchor) => ({ ...anchor, anchor }));
  let state = divide(parts, cloud);
  for (let step = 0; step < steps; step++) {
    const { logs, score } = state;
    parts = emStep(cloud, state, parts.length > MANY_PARTS ? LEAST_OF_MANY : LEAST, (k, own) => ({
      ...parts[k],
      ...maximise(parts[k], parts[k].anchor, own, (i) => logs[k][own.rows[i]]),
      share: own.share,
    }));
    state = yield* ask(0, () => divide(parts, cloud));
    if (Math.abs(state.score - score) < 0.002 && step > 1) break;
  }
  const allowance = (parts.length * parametersOf(cloud.points.length)) / cloud.size;
  return {
    parts: parts.map(({ anchor: _anchor, ...part }) => part),
    score: state.score - allowance,
  };
}

/**
 * The search's own components with their shares refitted, if they fit as well as `fitted` do once
 * Akaike's allowance is made. A few points for each of several modes fit worse than the curvature.
 */
export function betterOf(
  start: readonly Student[],
  fitted: readonly Student[],
  cloud: Members,
): readonly Student[] {
  const state = divide(start, cloud);
  const kept = emStep(cloud, state, LEAST, (k, { share }) => ({ ...start[k], share }));
  const allowance = (fitted.length * parametersOf(cloud.points.length)) / cloud.size;
  return divide(kept, cloud).score > divide(fitted, cloud).score - allowance ? kept : fitted;
}

/** Two halves of a component, either side of its centre along its longest axis. */
function halves(part: Student): Student[] {
  const { value, vector } = spectrum(part.scale)[part.location.length - 1];
  const axis = vector.map((x) => 0.7 * x * Math.sqrt(value));
  const along = axis.map((a) => axis.map((b) => a * b));
  const scale = conditioned(blend(1, part.scale, -1, along));
  return [1, -1].map((side) => ({
    ...part,
    share: part.share / 2,
    location: plus(part.location, axis, side),
    scale,
  }));
}

/** Refits a mixture to weighted points, then splits its largest component unless that clearly harms, up to `most`. */
export function* refit(
  parts: readonly Student[],
  { points, weights, size }: Members,
  most: number,
): Pilot<Student[]> {
  const kept = (column: Float64Array) => column.filter((_, i) => weights[i] > LEAST_WEIGHT);
  const cloud = { points: points.map(kept), weights: kept(weights), size };
  const supported = size / (POINTS_PER_PARAMETER * parametersOf(points.length));
  let best = yield* refine(parts, cloud, 4);
  while (best.parts.length + 1 <= Math.min(most, supported)) {
    const [largest, ...others] = [...best.parts].sort((a, b) => b.share - a.share);
    const split = yield* refine([...halves(largest), ...others], cloud, 8);
    if (split.parts.length <= best.parts.length || split.score < best.score - 0.01) break;
    best = split;
  }
  return best.parts;
}
