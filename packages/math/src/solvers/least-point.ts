import { dot, norm, plus, scaled, type Vector } from "../vectors.js";

const SWEEPS = 200;

/** The points u with normal · u ≥ offset. The normal has length 1. */
export interface HalfSpace {
  readonly normal: Vector;
  readonly offset: number;
}

/** How far a point lies outside a half-space. */
export const shortfall = ({ normal, offset }: HalfSpace, point: Vector): number =>
  offset - dot(normal, point);

/**
 * The point nearest the origin that is in every half-space, as Σ weights × normals, by ascent on the
 * dual problem. Each sweep also shifts weight between planes, as nearly parallel ones would otherwise
 * take very long.
 */
export function leastPoint(planes: readonly HalfSpace[]): { point: Vector; weights: Vector } {
  const weights = planes.map(() => 0);
  let point = scaled(planes[0].normal, 0);
  function add(k: number, change: number): void {
    weights[k] += change;
    point = plus(point, planes[k].normal, change);
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const before = point;
    const shortfalls = planes.map((plane) => shortfall(plane, before));
    const worst = shortfalls.indexOf(Math.max(...shortfalls));
    add(worst, Math.max(-weights[worst], shortfalls[worst]));
    for (const [k, plane] of planes.entries()) {
      if (weights[k] === 0 || k === worst) continue;
      const lead = shortfall(planes[worst], point) - shortfall(plane, point);
      const angle = norm(plus(planes[worst].normal, plane.normal, -1));
      const shift = lead > 0 ? Math.min(weights[k], lead / angle ** 2) : 0;
      add(worst, shift);
      add(k, -shift);
      add(k, Math.max(-weights[k], shortfall(plane, point)));
    }
    if (norm(plus(point, before, -1)) < 1e-9) break;
  }
  return { point, weights };
}
