import { createColumns, multivariateT } from "@is/core";
import { dot, plus, spectrum, sumOf } from "@is/math";
import { axesOf, conditioned } from "./matrices.js";
import { logDensityOf, type Cloud } from "./pool.js";
import { blend, sharing, type Student } from "./proposal.js";

/** A component with less of the mass than this is dropped. */
const LEAST_SHARE = 1e-8;
/** Effective points for each parameter of the mixture, before it may gain a component. */
const POINTS_PER_PARAMETER = 3;

const parametersOf = (dimension: number): number => ((dimension + 1) * (dimension + 2)) / 2;

/** Each component's part of each point's weight, and its log density there. */
function attribute(parts: readonly Student[], { points, weights }: Cloud) {
  const logs = parts.map((part) => logDensityOf(multivariateT(part), points));
  const owned = createColumns(parts.length, weights.length);
  let score = 0;
  for (let i = 0; i < weights.length; i++) {
    let [top, total] = [-Infinity, 0];
    for (const log of logs) top = Math.max(top, log[i]);
    for (let k = 0; k < parts.length; k++)
      total += owned[k][i] = parts[k].share * Math.exp(logs[k][i] - top);
    for (const column of owned) column[i] *= weights[i] / total;
    score += weights[i] * (top + Math.log(total));
  }
  return { logs, owned, score };
}

/** The M step for one t, shrunk towards `anchor` as if that had been fitted to a few points. */
function maximise(
  part: Student,
  anchor: Student,
  { points }: Cloud,
  owned: Float64Array,
  logs: Float64Array,
): Student {
  const dimension = points.length;
  const share = sumOf(owned);
  if (!(share > LEAST_SHARE)) return { ...part, share: 0 };
  // A t is a normal with a random precision, whose mean at a point follows from the density there.
  const atCentre = part.location.map((x) => Float64Array.of(x));
  const [logPeak] = logDensityOf(multivariateT(part), atCentre);
  const power = 2 / (part.df + dimension);
  const pulls = owned.map((weight, i) => weight * Math.exp(power * (logs[i] - logPeak)));
  const pull = sumOf(pulls);
  const mean = points.map((column) => dot(column, pulls) / pull);
  const roots = pulls.map((value) => Math.sqrt(value / pull));
  const offsets = points.map((column, j) => {
    const offset = new Float64Array(column.length);
    for (let i = 0; i < offset.length; i++) offset[i] = roots[i] * (column[i] - mean[j]);
    return offset;
  });
  const lower = offsets.map((a, j) => offsets.slice(0, j + 1).map((b) => dot(a, b)));
  const scatter = lower.map((_, j) => lower.map((row, k) => (k <= j ? lower[j][k] : row[j])));
  const size = share ** 2 / dot(owned, owned);
  const trust = size / (size + 2 + 2 * dimension);
  const scale = conditioned(blend(trust, scatter, 1 - trust, anchor.scale));
  const location = plus(mean, plus(anchor.location, mean, -1), 1 / (1 + size));
  return axesOf(scale) ? { share, df: part.df, location, scale } : { ...part, share };
}

/** Weighted EM. The score is the mean log density, less Akaike's allowance for overfitting. */
function refine(anchors: readonly Student[], cloud: Cloud, steps: number) {
  let parts = sharing(1, anchors);
  let state = attribute(parts, cloud);
  for (let step = 0; step < steps; step++) {
    const { owned, logs, score } = state;
    parts = parts.map((part, k) => maximise(part, anchors[k], cloud, owned[k], logs[k]));
    // A floor keeps a dropped component from leaving a point with no density at all.
    state = attribute(sharing(1, parts, Number.EPSILON), cloud);
    if (Math.abs(state.score - score) < 0.002 && step > 1) break;
  }
  parts = parts.filter(({ share }) => share > 0);
  const allowance = (parts.length * parametersOf(cloud.points.length)) / cloud.size;
  return { parts, score: state.score - allowance };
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

/** Refits a mixture to a cloud, then splits its largest component unless that clearly harms, up to `most`. */
export function refit(parts: readonly Student[], cloud: Cloud, most: number): Student[] {
  const supported = cloud.size / (POINTS_PER_PARAMETER * parametersOf(cloud.points.length));
  let best = refine(parts, cloud, 4);
  while (best.parts.length + 1 <= Math.min(most, supported)) {
    const [largest, ...others] = [...best.parts].sort((a, b) => b.share - a.share);
    const split = refine([...halves(largest), ...others], cloud, 8);
    if (split.parts.length <= best.parts.length || split.score < best.score - 0.01) break;
    best = split;
  }
  return best.parts;
}
