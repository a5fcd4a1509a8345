import type { Pilot } from "@is/core";
import { dot, leastPoint, norm, plus, scaled, type Vector } from "@is/math";
import { indicesWhere, newColumns } from "../../columns.js";
import { zeros } from "../mixture/vectors.js";
import type { Probe } from "../probe.js";
import { SETTINGS } from "../settings.js";

const {
  differenceStep,
  mostSteps,
  mostHalvings,
  longestStride,
  tolerance,
  faceCosine,
  farthest,
  astray,
} = SETTINGS.designPoint;

/** A point on the edge of one branch, or a start from which to seek it. */
export interface EdgePoint {
  readonly point: Vector;
  readonly branch: number;
}

/** A margin to first order about a point. */
export interface Tangent {
  readonly point: Vector;
  readonly margin: number;
  readonly gradient: Vector;
}

/** Every branch's tangent, by forward differences in the coordinates of `support`. */
export function* linearise(
  probe: Probe,
  point: Vector,
  support: readonly number[],
): Pilot<Tangent[]> {
  const columns = newColumns(point.length, support.length + 1);
  columns.forEach((column, j) => column.fill(point[j]));
  support.forEach((j, k) => (columns[j][k + 1] += differenceStep));
  return (yield* probe.survey(columns)).margins.map((margins) => {
    const gradient = [...zeros(point.length)];
    support.forEach((j, k) => (gradient[j] = (margins[k + 1] - margins[0]) / differenceStep));
    return { point, margin: margins[0], gradient };
  });
}

export const hasSlope = ({ gradient }: Tangent): boolean =>
  norm(gradient) > 0 && norm(gradient) < Infinity;

/** The coordinates along which none of some tangents has a slope. */
export const flatCoordinates = (tangents: readonly Tangent[]): number[] =>
  indicesWhere(tangents[0]?.point.length ?? 0, (j) =>
    tangents.every(({ gradient }) => gradient[j] === 0),
  );

export const valueAt = ({ point, margin, gradient }: Tangent, at: Vector): number =>
  margin + dot(gradient, at) - dot(gradient, point);

/** Whether a tangent stays under the margin at another's point, as those of a convex margin do. */
const liesUnder = (tangent: Tangent, other: Tangent): boolean =>
  valueAt(tangent, other.point) <= other.margin + (tolerance / 5) * norm(tangent.gradient);

/** The point nearest the origin at which no tangent is above 0, and the faces that meet there. */
function nearestUnder(tangents: readonly Tangent[]): { target: Vector; faces: Vector[] } {
  const planes = tangents.map((tangent) => {
    const slope = norm(tangent.gradient);
    const offset = (tangent.margin - dot(tangent.gradient, tangent.point)) / slope;
    return { normal: scaled(tangent.gradient, -1 / slope), offset };
  });
  if (planes.length === 1) return { target: scaled(planes[0].normal, planes[0].offset), faces: [] };
  const { point, weights } = leastPoint(planes);
  const active = planes.filter((_, k) => weights[k] > 0).map(({ normal }) => normal);
  // Planes that nearly agree are one curved face.
  const faces = active.filter((face, k) =>
    active.slice(k + 1).every((later) => dot(face, later) < faceCosine),
  );
  return { target: point, faces };
}

/** How a search for a design point ended, and the nearest point of the edge that it met. */
export interface Descended {
  readonly outcome: "converged" | "known" | "stuck" | "out of budget";
  readonly point?: Vector;
  /** At a corner, the inward normals of the faces that meet there. */
  readonly faces?: readonly Vector[];
  /** If it is stuck, how far from the origin its last slope put the edge. */
  readonly aim?: number;
}

/**
 * Moves from `start` towards a point of the branch's edge that is locally nearest the origin, and
 * gives up where `isKnown` holds. It is the Hasofer–Lind–Rackwitz–Fiessler iteration with the line
 * search of Zhang and Der Kiureghian (1995). Earlier tangents stay on as cutting planes while the
 * margin is convex, which finds the corner where several conditions meet.
 */
export function* designPoint(
  probe: Probe,
  { point: start, branch }: EdgePoint,
  isKnown: (point: Vector) => boolean,
): Pilot<Descended> {
  const whole = probe.supportOf(branch);
  let support = whole;
  const canStep = (): boolean => probe.left > support.length + mostHalvings + 1;
  function* tangentAt(point: Vector): Pilot<Tangent> {
    const tangent = (yield* linearise(probe, point, support))[branch];
    if (hasSlope(tangent) || support === whole || probe.left <= whole.length) return tangent;
    return (yield* linearise(probe, point, (support = whole)))[branch];
  }
  if (!canStep()) return { outcome: "out of budget" };
  let here = yield* tangentAt(start);
  // One of a black box's causes often reads few inputs. Without the others, its gradients are cheap.
  const active = whole.filter((j) => here.gradient[j] !== 0);
  if (active.length > 0 && active.length < whole.length) {
    const point = start.map((x, j) => (here.gradient[j] === 0 ? 0 : x));
    const [margin] = (yield* probe.surveyAt([point])).margins[branch];
    if (margin === here.margin) [here, support] = [{ ...here, point }, active];
  }
  let cuts: Tangent[] = [];
  let aim = Infinity;
  let [best, aimedAt]: (Vector | undefined)[] = [];
  for (let step = 0; step < mostSteps && hasSlope(here); step++) {
    const { point, margin } = here;
    cuts = [...cuts.filter((cut) => liesUnder(cut, here) && liesUnder(here, cut)), here];
    const { target, faces } = nearestUnder(cuts);
    aim = norm(target);
    const move = plus(target, point, -1);
    if (norm(move) < tolerance) return { outcome: "converged", point: target, faces };
    // No probability reaches so far, so this slope is that of something other than the edge.
    if (norm(target) > farthest && (margin < 0 || step > 2)) break;
    // The same aim twice, and not reached, is a jump in the way.
    if (aimedAt && norm(plus(target, aimedAt, -1)) < tolerance / 50) break;
    let stride = Math.min(
      1,
      longestStride / Math.min(norm(move), norm(target) + longestStride / 2),
    );
    aimedAt = stride === 1 ? target : undefined;

    const slope = norm(here.gradient);
    const penalty = (2 * Math.max(norm(point), Math.min(norm(target), 40))) / slope;
    const merit = (at: Vector, value: number): number =>
      dot(at, at) / 2 + penalty * Math.abs(value);
    let next: Tangent | undefined;
    for (let halving = 0; !next && halving < mostHalvings; halving++, stride /= 2) {
      if (probe.left < 1) return { outcome: "out of budget", point: best };
      const trial = plus(point, move, stride);
      const [value] = (yield* probe.surveyAt([trial])).margins[branch];
      // Far above the forecast is another of the event's causes, unless the margin is convex.
      const isAstray = value > 0 && value - valueAt(here, trial) > astray * slope;
      const isBetter = !isAstray && merit(trial, value) < merit(point, margin);
      const miss = Math.abs(value) / slope;
      if (isBetter && isKnown(trial)) return { outcome: "known" };
      // So exact a forecast shows a plane, which needs no second gradient.
      if (stride === 1 && miss < tolerance / 50)
        return { outcome: "converged", point: target, faces };
      if (!isBetter && !(halving === 0 && value > 0 && value < Infinity)) continue;
      if (!canStep()) return { outcome: "out of budget", point: best };
      const tangent = yield* tangentAt(trial);
      const isOnEdge = Math.abs(value) < 4 * tolerance * norm(tangent.gradient);
      if (isOnEdge && (!best || norm(trial) < norm(best) + tolerance)) best = trial;
      const isCut = hasSlope(tangent) && liesUnder(tangent, here) && liesUnder(here, tangent);
      if (isBetter || isCut) next = tangent;
    }
    if (!next) break;
    here = next;
  }
  return { outcome: "stuck", point: best, aim };
}
