import type { Pilot } from "@is/core";
import { dot, norm, scaled, type Vector } from "@is/math";
import { zeros } from "../mixture/vectors.js";
import type { Probe, Survey } from "../probe.js";
import { SETTINGS } from "../settings.js";
import { hasSlope, type Tangent } from "./design-point.js";
import type { Modes } from "./modes.js";
import { castRays, downhill, type Entry, type Ray } from "./rays.js";
import { imagesOf } from "./symmetry.js";

/** The ray down a tangent's slope, from a start at which the margin is `margin`. */
export function steepestRay({ gradient }: Tangent, margin: number, branch: number): Ray {
  const slope = norm(gradient);
  const forecast = { margin, radius: margin / slope };
  return { direction: scaled(gradient, -1 / slope), branch, forecast };
}

/** The ray down a branch's regression slope, which sees through steps. */
function fittedRay(probe: Probe, plain: Survey, branch: number): Ray | undefined {
  const support = probe.supportOf(branch);
  const slopes = downhill(
    support.map((j) => plain.points[j]),
    plain.margins[branch],
  );
  if (!slopes) return undefined;
  const direction = [...zeros(probe.dimension)];
  support.forEach((j, k) => (direction[j] = slopes[k]));
  return { direction, branch };
}

/** Whether a symmetry of the event turns one ray into the other. */
function isImage(ray: Ray, of: Ray, { symmetry }: Modes): boolean {
  const ratio = (ray.forecast?.radius ?? NaN) / (of.forecast?.radius ?? NaN);
  const isAligned = (image: Vector): boolean => dot(image, ray.direction) > 0.99;
  return Math.abs(Math.log(ratio)) < 0.1 && imagesOf(of.direction, symmetry).some(isAligned);
}

/** Where the search of the branches starts. `tangents` are those at the centre, if it could afford them. */
export interface Outset {
  readonly plain: Survey;
  readonly centre: Vector;
  readonly tangents: readonly Tangent[];
}

/**
 * Seeks the design point of each branch, and returns the branches that the budget did not cover.
 * `onMode` follows each search, and may find a symmetry that spares the others.
 */
export function* followBranches(
  probe: Probe,
  modes: Modes,
  { plain, centre, tangents }: Outset,
  onMode: () => Pilot<void>,
): Pilot<number[]> {
  const isCause = probe.hasValues && probe.branches > 1;
  const open = new Set(plain.margins.keys());
  const entered = new Map<number, Entry>();
  function* follow(rays: readonly Ray[]): Pilot<void> {
    const entries = (yield* castRays(probe, rays)).filter((entry) => entry !== undefined);
    for (const entry of entries.sort((a, b) => norm(a.point) - norm(b.point))) {
      const { branch, point, isAsForecast } = entry;
      if (entered.has(branch) && modes.covers(point)) continue;
      entered.set(branch, entry);
      const { outcome } = isAsForecast
        ? { outcome: "converged" }
        : yield* modes.seek(entry, isCause);
      modes.record(point, isCause && (isAsForecast || outcome !== "converged"));
      if (outcome !== "out of budget") open.delete(branch);
      yield* onMode();
    }
  }

  const steepest = tangents.map((tangent, branch) => {
    const margin = tangent.margin - dot(tangent.gradient, tangent.point);
    return hasSlope(tangent) && margin > 0 ? steepestRay(tangent, margin, branch) : undefined;
  });
  const [first, ...rest] = steepest
    .filter((ray) => ray !== undefined)
    .sort((a, b) => a.forecast!.radius - b.forecast!.radius);
  if (first) yield* follow([first]);
  const images =
    first && !open.has(first.branch!) ? rest.filter((ray) => isImage(ray, first, modes)) : [];
  for (const { branch } of images) open.delete(branch!);
  yield* follow(rest.filter((ray) => !images.includes(ray)));

  const fitted = plain.margins.flatMap((_, branch) => {
    const tried = steepest.at(branch);
    if (entered.get(branch)?.isAsForecast || (tried && images.includes(tried))) return [];
    const ray = fittedRay(probe, plain, branch);
    return ray && !(tried && dot(tried.direction, ray.direction) > 0.8) ? [ray] : [];
  });
  yield* follow(fitted);

  for (const branch of open) {
    if (tangents.length === 0 || entered.has(branch)) continue;
    const found = steepest[branch] && (yield* modes.seek({ point: centre, branch }, isCause));
    const isLost =
      !found?.point && probe.branches > 1 && (found?.aim ?? Infinity) < SETTINGS.modes.outOfReach;
    if (found?.outcome !== "out of budget" && !isLost) open.delete(branch);
    yield* onMode();
  }
  return [...open];
}
