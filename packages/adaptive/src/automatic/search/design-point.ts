import type { Pilot } from "@is/core";
import { dot, norm, plus, scaled, type Vector } from "@is/math";
import type { Probe } from "../probe.js";

const DIFFERENCE_STEP = 1e-4;
const MAX_STEPS = 15;
const MAX_HALVINGS = 5;
const MAX_STRIDE = 8;
/** In standard deviations. The fit that follows needs no more. */
const TOLERANCE = 0.05;

/** A point on the edge of one branch. */
export interface EdgePoint {
  readonly point: Vector;
  readonly branch: number;
}

/** Every branch's margin and forward-difference gradient, for dimension + 1 evaluations. */
export function* linearise(
  probe: Probe,
  point: Vector,
): Pilot<{ margin: number; gradient: Vector }[]> {
  const columns = point.map((x, j) => {
    const column = new Float64Array(point.length + 1).fill(x);
    column[j + 1] += DIFFERENCE_STEP;
    return column;
  });
  return (yield* probe.margins(columns)).map((margins) => ({
    margin: margins[0],
    gradient: point.map((_, j) => (margins[j + 1] - margins[0]) / DIFFERENCE_STEP),
  }));
}

/**
 * Moves from `start` towards a point of the branch's edge that is locally nearest the origin, by the
 * Hasofer–Lind–Rackwitz–Fiessler iteration with the line search of Zhang and Der Kiureghian (1995).
 * Returns the nearest point of the edge that it met, if any, and gives up where `isKnown` holds.
 */
export function* designPoint(
  probe: Probe,
  { point: start, branch }: EdgePoint,
  isKnown: (point: Vector) => boolean,
): Pilot<Vector | undefined> {
  let point = start;
  let best: Vector | undefined;
  for (let step = 0; step < MAX_STEPS && probe.left > point.length + MAX_HALVINGS; step++) {
    const { margin, gradient } = (yield* linearise(probe, point))[branch];
    const slope = norm(gradient);
    if (!(slope > 0 && slope < Infinity)) break;
    const nearest = scaled(gradient, (dot(gradient, point) - margin) / slope / slope);
    const move = plus(nearest, point, -1);
    if (norm(move) < TOLERANCE) return nearest;

    const penalty = (2 * Math.max(norm(point), Math.min(norm(nearest), 40))) / slope;
    const merit = (at: Vector, value: number): number =>
      dot(at, at) / 2 + penalty * Math.abs(value);
    let next: Vector | undefined;
    let stride = Math.min(1, MAX_STRIDE / norm(move));
    for (let halving = 0; !next && halving < MAX_HALVINGS; halving++, stride /= 2) {
      const trial = plus(point, move, stride);
      const [value] = (yield* probe.marginsAt([trial]))[branch];
      if (!(merit(trial, value) < merit(point, margin))) continue;
      next = trial;
      const onEdge = Math.abs(value) / slope < 4 * TOLERANCE;
      if (onEdge && (!best || norm(trial) < norm(best) + TOLERANCE)) best = trial;
    }
    if (!next) break;
    if (isKnown(next)) return undefined;
    point = next;
  }
  return best;
}
