import {
  createColumns,
  expInto,
  logInto,
  normalQuantileInto,
  scratchColumns,
  type Points,
  type Rng,
} from "@is/core";
import { addScaled, squaredNormsInto, workspace } from "./columns.js";
import { isStepped, isWarped, logRatioInto, MAX_AXES, place, type Mixture } from "./component.js";
import { spreadEvenly } from "./sobol.js";
import { placeStepped, steppedLogRatioInto } from "./steps.js";
import { placeWarped, warpedLogRatioInto } from "./warps.js";

const borrow = workspace();

function raiseTo(peak: Float64Array, values: Float64Array): void {
  for (let i = 0; i < peak.length; i++) if (values[i] > peak[i]) peak[i] = values[i];
}

/**
 * Writes log(mixture / standard normal) at each point, which is minus the log weight. It also gives
 * each component's part of the mixture, up to a factor for each point, until the next call.
 */
export function mixtureRatio(
  mixture: Mixture,
  points: Points,
  out: Float64Array,
): { parts: Float64Array[]; sum: Float64Array } {
  const [squaredNorms, along, sum, ...parts] = borrow(3 + mixture.length, out.length);
  squaredNormsInto(points, squaredNorms);
  const peak = out.fill(-Infinity);
  mixture.forEach((component, k) => {
    const part = parts[k];
    if (isStepped(component)) steppedLogRatioInto(component, points, part);
    else if (isWarped(component)) warpedLogRatioInto(component, points, part);
    else logRatioInto(component, points, squaredNorms, along, part);
    raiseTo(peak, part);
  });
  sum.fill(0);
  for (const part of parts) {
    addScaled(part, peak, -1);
    expInto(part, part);
    addScaled(sum, part, 1);
  }
  logInto(sum, along);
  addScaled(out, along, 1);
  return { parts, sum };
}

/** log(mixture / standard normal) at each point, in a new column. */
export function logRatios(mixture: Mixture, points: Points): Float64Array {
  const out = new Float64Array(points[0].length);
  if (out.length > 0) mixtureRatio(mixture, points, out);
  return out;
}

/** Where each component's rows end, when every row picks its component independently. */
function independentEnds(rng: Rng, mixture: Mixture, size: number): number[] {
  const picks = new Float64Array(size);
  rng.fillUniform(picks);
  let cumulative = 0;
  return mixture.map(({ share }) => {
    cumulative += share;
    return picks.reduce((count, pick) => count + Number(pick < cumulative), 0);
  });
}

/** Where each component's rows end, when each gets share × size rows, rounded without bias. */
function systematicEnds(rng: Rng, mixture: Mixture, size: number): number[] {
  let cumulative = rng.uniform();
  return mixture.map(({ share }) => Math.min(size, Math.floor((cumulative += share * size))));
}

/**
 * How the draws of one batch relate: not at all; through each component's exact share; or also as
 * a quasi-random set within each component (for at most 4096 draws). Batch means are unbiased in all.
 */
export type Spread = "independent" | "stratified" | "even";

/** Returns a function that fills a batch with draws, grouped by component. */
export function mixtureDraws(
  mixture: Mixture,
  dimension: number,
  spread: Spread,
): (rng: Rng, points: Points) => void {
  const leadingColumns = scratchColumns(Math.min(dimension, MAX_AXES));
  const scratch = scratchColumns(1);
  const allocate = spread === "independent" ? independentEnds : systematicEnds;
  return (rng, points) => {
    const size = points[0].length;
    const ends = allocate(rng, mixture, size).with(-1, size);
    const rows = ends.map((end, k) => [k > 0 ? ends[k - 1] : 0, end] as const);
    const leading = leadingColumns(size);
    if (spread === "even") {
      for (const column of leading) rng.fillUniform(column);
      for (const [start, end] of rows) spreadEvenly(rng, leading, start, end);
      for (const column of leading) normalQuantileInto(column, column);
    } else for (const column of leading) rng.fillNormal(column);
    for (const column of points) rng.fillNormal(column);
    const [along] = scratch(size);
    mixture.forEach((component, k) => {
      if (isStepped(component)) placeStepped(component, leading, points, rows[k]);
      else if (isWarped(component)) placeWarped(component, leading, points, rows[k]);
      else place(component, leading, points, rows[k], along);
    });
  };
}

/** `size` stratified draws, in new columns. */
export function drawFrom(rng: Rng, mixture: Mixture, dimension: number, size: number): Points {
  const points = createColumns(dimension, size);
  mixtureDraws(mixture, dimension, "stratified")(rng, points);
  return points;
}
