// Rare switches, such as an accident that adds to a load: inputs that move a margin only by jumps.
import type { Pilot } from "@is/core";
import { dot, norm, type Vector } from "@is/math";
import { zeros } from "../mixture/vectors.js";
import type { Probe } from "../probe.js";
import { SETTINGS } from "../settings.js";
import type { Lever } from "./axes.js";
import { steepestRay } from "./branches.js";
import { hasSlope, type Tangent } from "./design-point.js";
import type { Modes } from "./modes.js";
import { castRays } from "./rays.js";

const { bisections, mostSteps, mostCombinations, negligibleLogRatio } = SETTINGS.switches;
/** The combinations that are weighed, of which the likeliest are tried. */
const MOST_WEIGHED = 5000;

/** A coordinate's value just past a jump, and how far the margin has fallen by then. */
interface Position {
  readonly coordinate: number;
  readonly value: number;
  readonly drop: number;
}

function* marginAlong(probe: Probe, { coordinate, branch }: Lever, value: number): Pilot<number> {
  const point = zeros(probe.dimension).with(coordinate, value);
  return (yield* probe.surveyAt([point])).margins[branch][0];
}

/** The first few jumps on the way to a lever's end, each found by bisection. */
function* positionsOf(probe: Probe, lever: Lever): Pilot<Position[]> {
  const positions: Position[] = [];
  const usual = yield* marginAlong(probe, lever, 0);
  let [inner, level] = [0, usual];
  while (
    level > Math.max(0, lever.margin) &&
    positions.length < mostSteps &&
    probe.left >= bisections
  ) {
    let [outer, lower] = [lever.reach, lever.margin];
    for (let step = 0; step < bisections; step++) {
      const middle = (inner + outer) / 2;
      const margin = yield* marginAlong(probe, lever, middle);
      if (margin < level) [outer, lower] = [middle, margin];
      else inner = middle;
    }
    positions.push({ coordinate: lever.coordinate, value: outer, drop: usual - lower });
    [inner, level] = [outer, lower];
  }
  return positions;
}

interface Combination {
  readonly point: Vector;
  /** The margin that is left, and the squared distance of the mode, if the drops add up. */
  readonly margin: number;
  readonly squaredDistance: number;
}

/** The sets of positions whose modes would be nearest, to first order. */
function likeliest(
  switches: readonly Position[][],
  tangent: Tangent,
  limit: number,
): Combination[] {
  const slope = norm(tangent.gradient);
  const found: Combination[] = [];
  let weighed = 0;
  function extend(point: Vector, margin: number, first: number): void {
    for (let k = first; k < switches.length && margin > 0; k++)
      for (const { coordinate, value, drop } of switches[k]) {
        if (point[coordinate] !== 0 || weighed >= MOST_WEIGHED) continue;
        const [moved, left] = [point.with(coordinate, value), margin - drop];
        if (dot(moved, moved) > limit) continue;
        weighed++;
        const squaredDistance = dot(moved, moved) + (left > 0 ? (left / slope) ** 2 : 0);
        if (squaredDistance < limit) found.push({ point: moved, margin: left, squaredDistance });
        extend(moved, left, k + 1);
      }
  }
  extend(zeros(tangent.point.length), tangent.margin - dot(tangent.gradient, tangent.point), 0);
  return found.sort((a, b) => a.squaredDistance - b.squaredDistance).slice(0, mostCombinations);
}

/** The direction of each switch that is thrown at a point. */
const facesOf = (point: Vector): Vector[] =>
  point.flatMap((x, j) => (x === 0 ? [] : [zeros(point.length).with(j, Math.sign(x))]));

/**
 * Searches again with each likely set of switches thrown, and from the end of each lever that is
 * no switch. Returns whether the budget covered them all.
 */
export function* throwSwitches(
  probe: Probe,
  modes: Modes,
  levers: readonly Lever[],
  tangents: readonly Tangent[],
  logProbability: number,
): Pilot<boolean> {
  const limit = 2 * (negligibleLogRatio - logProbability);
  for (const [branch, tangent] of tangents.entries()) {
    if (!hasSlope(tangent)) continue;
    const switches: Position[][] = [];
    for (const lever of levers.filter((each) => each.branch === branch)) {
      if (probe.left < bisections + 2) return false;
      const nudged = lever.reach * (1 - SETTINGS.designPoint.differenceStep);
      if ((yield* marginAlong(probe, lever, nudged)) !== lever.margin) continue;
      const positions = yield* positionsOf(probe, lever);
      const group = modes.symmetry?.cyclic.find((each) => each.includes(lever.coordinate));
      for (const coordinate of group ?? [lever.coordinate])
        switches.push(positions.map((position) => ({ ...position, coordinate })));
    }
    const tried = likeliest(switches, tangent, limit);
    if (probe.left < 2 * tried.length) return false;
    const [margins] = (yield* probe.surveyAt(tried.map(({ point }) => point))).margins.slice(
      branch,
    );
    const rays = tried.flatMap(({ point }, i) => {
      if (margins[i] >= 0) return [{ ...steepestRay(tangent, margins[i], branch), from: point }];
      modes.record(point, false, facesOf(point));
      return [];
    });
    for (const [k, entry] of (yield* castRays(probe, rays)).entries())
      if (entry) modes.record(entry.point, false, [...facesOf(rays[k].from), rays[k].direction]);
  }
  return true;
}
