import type { Points } from "@is/core";
import { centredAt, type Gaussian, type Mixture } from "./component.js";
import { logRatios } from "./mixture.js";
import type { Cloud } from "./pool.js";
import { failingBranch, type Probe } from "./probe.js";
import {
  indicesWhere,
  norm,
  pointAt,
  projectInto,
  select,
  squaredNormsInto,
  unit,
} from "./vectors.js";

const BISECTIONS = 4;
const MAX_STARTS = 32;
const MAX_FINDS = 4;
/** A corner is neglected if the proposal's density there is this far below the ideal, in logs. */
const NEGLECT = 5;
/** A corner matters if the ideal density there is within this of the cloud's highest, in logs. */
const RELEVANCE = 7;

/** `count` of the points, each in the direction farthest from those before it. */
function diverse(points: Points, squaredNorms: Float64Array, count: number): Float64Array[] {
  const nearness = new Float64Array(squaredNorms.length).fill(-1);
  const along = new Float64Array(squaredNorms.length);
  const chosen = [0];
  for (let last = 0; chosen.length < count; chosen.push(last)) {
    projectInto(points, unit(pointAt(points, last)) ?? [], along);
    for (let i = 0; i < along.length; i++)
      nearness[i] = Math.max(nearness[i], along[i] / Math.sqrt(squaredNorms[i]));
    for (let i = 0; i < along.length; i++) if (nearness[i] < nearness[last]) last = i;
  }
  return select(points, chosen);
}

/** Moves each coordinate in turn as near to 0 as the point can go while it stays in the event. */
function retreat(probe: Probe, points: Points): void {
  for (const column of points) {
    const inside = column.slice();
    const outside = new Float64Array(column.length);
    column.fill(0);
    for (let step = 0; step <= BISECTIONS; step++) {
      const margins = probe.margins(points);
      for (let i = 0; i < column.length; i++) {
        (failingBranch(margins, i) >= 0 ? inside : outside)[i] = column[i];
        column[i] = (inside[i] + outside[i]) / 2;
      }
    }
    column.set(inside);
  }
}

/**
 * Components for likely corners of the event that `proposal` neglects. Gradients cannot find a
 * corner at a jump in the margin, and draws land far behind it, where their weights are too small
 * to attract a fit. So points of the event are walked back towards the origin.
 */
export function neglectedCorners(probe: Probe, cloud: Cloud, proposal: Mixture): Gaussian[] {
  const affordable = Math.floor(probe.left / (probe.dimension * (BISECTIONS + 1)));
  const count = Math.min(affordable, MAX_STARTS, cloud.weights.length);
  if (count < 4) return [];
  const squaredNorms = new Float64Array(cloud.weights.length);
  squaredNormsInto(cloud.points, squaredNorms);
  const nearest = squaredNorms.reduce((a, b) => Math.min(a, b));
  const corners = diverse(cloud.points, squaredNorms, count);
  retreat(probe, corners);

  const logRatio = logRatios(proposal, corners);
  const neglected = indicesWhere(count, (i) => logRatio[i] + cloud.logMass < -NEGLECT)
    .map((i) => pointAt(corners, i))
    .filter((corner) => norm(corner) > 0 && norm(corner) ** 2 < nearest + 2 * RELEVANCE)
    .sort((a, b) => norm(a) - norm(b));
  return neglected.slice(0, MAX_FINDS).map((corner) => centredAt(corner, 0.1, 0.5));
}
