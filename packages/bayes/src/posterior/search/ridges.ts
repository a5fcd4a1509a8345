// A curved ridge, as where only a product is identified, leaves any one normal behind. It is
// covered with a chain of short ones, by stepping along it and climbing back to its crest.
import type { Pilot } from "@is/core";
import { dot, plus, scaled, unit, type Vector } from "@is/math";
import { principalAxes, scaleOf } from "../learning/matrices.js";
import type { Target } from "../learning/target.js";
import { climb, hessianCost, localNormal, placeOn, stepCost, type Place } from "./climb.js";
import { fallTo, fitOf, type Fit } from "./mode.js";
import type { Gap } from "./settings.js";

/** The distance between the links of a chain, in their standard deviations. */
const STRIDE = 2;
/** An axis is bent if the density falls so many times faster along it than its normal does. */
const BENT = 4;
/** A ridge is followed until its links have so much less mass than the greatest, in logs. */
const DEPTH = 11;
const MOST_LINKS = 96;

interface Link {
  readonly fit: Fit;
  readonly along: readonly Vector[];
  readonly across: readonly Vector[];
}

/** The mean fall at a stride each way, over that of a normal with this axis. */
function* excessFall(target: Target, { point, height }: Place, axis: Vector): Pilot<number> {
  const [ahead, behind] = yield* target.at([plus(point, axis, STRIDE), plus(point, axis, -STRIDE)]);
  return (2 * height - ahead - behind) / STRIDE ** 2;
}

/** A link whose axes along the ridge are cut to the length over which it is nearly straight. */
function* linkAt(
  target: Target,
  place: Place,
  along: readonly Vector[],
  across: readonly Vector[],
): Pilot<Link | undefined> {
  const cut: Vector[] = [];
  for (let axis of along) {
    for (let tries = 0; tries < 3; tries++) {
      const excess = yield* excessFall(target, place, axis);
      if (!(excess > 1.5)) break;
      // Leaving a parabola along its tangent, the density falls as the fourth power.
      axis = scaled(axis, Math.max(0.1, excess ** -0.25));
    }
    cut.push(axis);
  }
  const fit = fitOf({ ...place, converged: true, scale: scaleOf([...cut, ...across]) });
  return fit && { fit, along: cut, across };
}

/** The first link, if the mode has axes along which the density is lost and a climb regains it. */
function* firstLink(target: Target, mode: Fit, limit: number): Pilot<Link | undefined> {
  const axes = principalAxes(mode.scale);
  const along: Vector[] = [];
  for (const axis of axes.slice(1)) {
    if (target.evaluations + 4 > limit) return undefined;
    const sides = [STRIDE, -STRIDE].map((steps) => plus(mode.point, axis, steps));
    const heights = yield* target.at(sides);
    const fall = mode.height - Math.max(...heights);
    if (!(fall > (BENT * STRIDE ** 2) / 2 && fall < Infinity)) continue;
    const side = heights.indexOf(Math.max(...heights));
    const others = axes.filter((other) => other !== axis);
    const crest = yield* climb(target, { point: sides[side], height: heights[side] }, limit, {
      axes: others,
    });
    if (mode.height - crest.height < fall / 2) along.push(axis);
  }
  if (along.length === 0 || target.evaluations + 6 * along.length > limit) return undefined;
  return yield* linkAt(
    target,
    mode,
    along,
    axes.filter((axis) => !along.includes(axis)),
  );
}

function* nextLink(
  target: Target,
  from: Link,
  point: Vector,
  limit: number,
  isCovered: (point: Vector) => boolean,
): Pilot<Link | undefined> {
  const start = yield* placeOn(target, point);
  if (start.height === -Infinity) return undefined;
  const crest = yield* climb(target, start, limit, { axes: from.across });
  if (isCovered(crest.point)) return undefined;
  let axes = [...from.along, ...from.across];
  for (let pass = 0; pass < 2; pass++) {
    const local = yield* localNormal(target, crest, axes);
    if (!local) return undefined;
    axes = local.axes;
    if (local.isScaled) break;
  }
  // The axes that go on along the ridge are those on which the last link is widest.
  const width = (axis: Vector): number => {
    const way = unit(axis) ?? axis;
    return from.along.reduce((sum, other) => sum + dot(way, unit(other) ?? other) ** 2, 0);
  };
  const sorted = principalAxes(scaleOf(axes)).sort((a, b) => width(b) - width(a));
  const reach = 2 * Math.max(...from.along.map((axis) => Math.hypot(...axis)));
  const along = sorted
    .slice(0, from.along.length)
    .map((axis) => scaled(axis, Math.min(1, reach / Math.hypot(...axis))));
  return yield* linkAt(target, crest, along, sorted.slice(from.along.length));
}

/** Replaces each mode on a curved ridge by a chain of fits. */
export function* followRidges(
  target: Target,
  modes: readonly Fit[],
  limit: number,
): Pilot<{ fits: Fit[]; gap?: Gap }> {
  const began = target.evaluations;
  const { dimension } = target;
  const floor = (modes.at(0)?.logMass ?? 0) - DEPTH;
  const fits: Fit[] = [];
  const links: Link[] = [];
  const isCovered = (point: Vector): boolean =>
    links.some(({ fit }) => fallTo(fit, point) < STRIDE ** 2 / 8);
  for (const mode of modes) {
    const canBend = dimension > 1 && mode.converged && mode.logMass > floor + DEPTH / 2;
    const link = canBend ? yield* firstLink(target, mode, limit) : undefined;
    if (!link) fits.push(mode);
    else if (!isCovered(mode.point)) links.push(link);
  }
  const forFit = 2 * hessianCost(dimension) + 6 * dimension;
  const least =
    Math.max(...links.map(({ fit }) => fit.logMass), ...fits.map((fit) => fit.logMass)) - DEPTH;
  const open = [...links];
  const all = (): Fit[] => [...fits, ...links.map(({ fit }) => fit)];
  while (open.length > 0) {
    const link = open.sort((a, b) => a.fit.logMass - b.fit.logMass).pop()!;
    if (link.fit.logMass < least) break;
    for (const point of link.along.flatMap((axis) =>
      [STRIDE, -STRIDE].map((steps) => plus(link.fit.point, axis, steps)),
    )) {
      const isFull = links.length >= MOST_LINKS;
      if (isFull || target.evaluations + stepCost(dimension) + forFit > limit) {
        if (link.fit.logMass < least + DEPTH / 2) return { fits: all() };
        const each = Math.max(
          (target.evaluations - began) / links.length,
          stepCost(dimension) + forFit,
        );
        const evaluations = isFull ? Infinity : (MOST_LINKS - links.length) * each;
        return {
          fits: all(),
          gap: { what: "could not follow a curved ridge to its ends", evaluations },
        };
      }
      const next = isCovered(point)
        ? undefined
        : yield* nextLink(target, link, point, limit - forFit, isCovered);
      if (next) for (const list of [links, open]) list.push(next);
    }
  }
  return { fits: all() };
}
