import { weightedSumInto, type Pilot, type Points } from "@is/core";
import { dot, norm, plus, pointAt, unit, type Vector } from "@is/math";
import {
  indicesWhere,
  joined,
  newColumn,
  newColumns,
  select,
  squaredNormsInto,
} from "../../columns.js";
import { centredAt, MAX_AXES, type Gaussian, type Mixture } from "../mixture/component.js";
import { logRatios } from "../mixture/density.js";
import type { Cloud } from "../../population/pool.js";
import { failingBranch, type Probe } from "../probe.js";
import { coordinateAxis, zeros } from "../mixture/vectors.js";
import { SETTINGS } from "../settings.js";

const { bisections, share, scale, mostStarts, leastNeglect, relevance } = SETTINGS.corners;

/** Raises each point's nearness to its cosine with a new direction, and returns the point with the least. */
function farthest(nearness: Float64Array, along: Float64Array, inverseNorms: Float64Array): number {
  let [index, least] = [0, Infinity];
  for (let i = 0; i < along.length; i++) {
    const cosine = along[i] * inverseNorms[i];
    // The larger of the two, without a branch that could not be predicted.
    const near = (nearness[i] = (nearness[i] + cosine + Math.abs(nearness[i] - cosine)) / 2);
    if (near < least) [index, least] = [i, near];
  }
  return index;
}

/** `count` of the points, each in the direction farthest from those before it. */
function diverse(points: Points, squaredNorms: Float64Array, count: number): Float64Array[] {
  const nearness = newColumn(squaredNorms.length).fill(-1);
  const [along, inverseNorms] = newColumns(2, squaredNorms.length);
  for (let i = 0; i < along.length; i++) inverseNorms[i] = 1 / Math.sqrt(squaredNorms[i]);
  const chosen = [0];
  while (chosen.length < count) {
    const last = chosen[chosen.length - 1];
    weightedSumInto(points, unit(pointAt(points, last)) ?? zeros(points.length), along);
    chosen.push(farthest(nearness, along, inverseNorms));
  }
  return select(points, chosen);
}

/** log(φ² / proposal) up to a constant: what each point adds to the estimator's variance. */
function logHarms(proposal: Mixture, points: Points): Float64Array {
  const squaredNorms = newColumn(points[0].length);
  squaredNormsInto(points, squaredNorms);
  const harms = logRatios(proposal, points);
  for (let i = 0; i < harms.length; i++) harms[i] = -harms[i] - squaredNorms[i] / 2;
  return harms;
}

/**
 * Moves each coordinate in turn towards 0, as far as the point stays in the event and does more
 * harm, which keeps it from slipping into a mode that is already served. Most coordinates of a
 * corner do not matter, and reach 0 for one evaluation.
 */
function* retreat(probe: Probe, points: Points, proposal: Mixture): Pilot<void> {
  const harms = logHarms(proposal, points);
  for (const column of points) {
    const [accepted, refused] = newColumns(2, column.length);
    accepted.set(column);
    column.fill(0);
    for (let step = 0; step <= bisections; step++) {
      const trials = logHarms(proposal, points);
      const worse = indicesWhere(column.length, (i) => accepted[i] !== 0 && trials[i] > harms[i]);
      if (worse.length > probe.left) break;
      const { margins } = yield* probe.survey(select(points, worse));
      const moved = new Set(worse.filter((_, row) => failingBranch(margins, row) >= 0));
      for (let i = 0; i < column.length; i++) {
        if (moved.has(i)) [accepted[i], harms[i]] = [column[i], trials[i]];
        else refused[i] = column[i];
        column[i] = (accepted[i] + refused[i]) / 2;
      }
      if (accepted.every((x) => x === 0)) break;
    }
    column.set(accepted);
  }
}

/** A normal that is narrow in the coordinates that could not reach 0. */
function componentAt(corner: Vector): Gaussian {
  const held = indicesWhere(corner.length, (j) => corner[j] !== 0);
  if (held.length > MAX_AXES) return centredAt(corner, share, scale);
  return {
    share,
    axes: held.map((j) => coordinateAxis(corner.length, j)),
    centres: held.map((j) => corner[j]),
    scales: held.map(() => scale),
    rest: 1,
  };
}

/** A part of the event that a proposal neglects. */
export interface Corner {
  readonly component: Gaussian;
  /** log(term / mean term), less the log of how much rarer the corner is than the likeliest point. */
  readonly harm: number;
}

/**
 * Likely corners of the event that `proposal` neglects. Gradients cannot find a corner at a jump in
 * the margin, and draws land far behind it, where their weights are too small to attract a fit. So
 * points of the event are walked back towards the origin.
 */
export function* neglectedCorners(
  probe: Probe,
  cloud: Cloud,
  wideHits: Points,
  proposal: Mixture,
): Pilot<Corner[]> {
  const affordable = Math.floor(probe.left / (probe.dimension + 3 * bisections));
  const pooled = joined(cloud.points, wideHits);
  const count = Math.min(affordable, mostStarts, pooled[0].length);
  if (count < 4) return [];
  const squaredNorms = newColumn(pooled[0].length);
  squaredNormsInto(pooled, squaredNorms);
  const nearest = squaredNorms.reduce((a, b) => Math.min(a, b));
  const corners = diverse(pooled, squaredNorms, count);
  // A coordinate that moves can free one that was tried before it.
  for (let pass = 0; pass < 2; pass++) yield* retreat(probe, corners, proposal);

  const logRatio = logRatios(proposal, corners);
  const neglected = Array.from(logRatio, (each, i) => {
    const point = pointAt(corners, i);
    return { point, neglect: -each - cloud.logMass, rarity: (dot(point, point) - nearest) / 2 };
  })
    .filter(
      ({ point, neglect, rarity }) =>
        neglect > leastNeglect && rarity < relevance && norm(point) > 0,
    )
    .sort((a, b) => a.rarity - b.rarity);
  const distinct: typeof neglected = [];
  for (const corner of neglected)
    if (distinct.every(({ point }) => norm(plus(corner.point, point, -1)) > scale))
      distinct.push(corner);
  return distinct.map(({ point, neglect, rarity }) => ({
    component: componentAt(point),
    harm: neglect - rarity,
  }));
}
