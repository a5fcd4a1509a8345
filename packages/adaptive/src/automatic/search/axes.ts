import type { Pilot } from "@is/core";
import { norm, scaled, type Vector } from "@is/math";
import { indicesWhere } from "../../columns.js";
import { coordinateAxis } from "../mixture/vectors.js";
import { failingBranch, type Probe } from "../probe.js";
import { SETTINGS } from "../settings.js";
import { flatCoordinates, type Tangent } from "./design-point.js";
import type { Modes } from "./modes.js";
import { castRays, type Ray } from "./rays.js";

/** The end of a coordinate axis at which a margin falls, though it has no slope that way at the centre. */
export interface Lever {
  readonly coordinate: number;
  /** The coordinate's value there. */
  readonly reach: number;
  readonly branch: number;
  readonly margin: number;
}

/** One coordinate of each cyclic group, and all the others. */
function distinctCoordinates(probe: Probe, { symmetry }: Modes): number[] {
  const repeats = new Set(symmetry?.cyclic.flatMap((group) => group.slice(1)));
  return indicesWhere(probe.dimension, (j) => !repeats.has(j));
}

/** Records where rays enter the event, refined to design points if the budget covers them all. */
export function* settle(probe: Probe, modes: Modes, rays: readonly Ray[]): Pilot<void> {
  const entries = (yield* castRays(probe, rays)).filter((entry) => entry !== undefined);
  // Refining costs a few gradients a point. With many modes, the fit does it more cheaply.
  const isAffordable = entries.length * 2 * (probe.dimension + 2) < probe.left;
  let misses = 0;
  for (const entry of entries.sort((a, b) => norm(a.point) - norm(b.point))) {
    if (modes.covers(entry.point)) continue;
    if (isAffordable && !modes.isRidged && misses < SETTINGS.modes.patience) {
      const { point } = yield* modes.seek(entry);
      misses = point && !(yield* modes.isOnRidge(point)) ? 0 : misses + 1;
    }
    modes.record(entry.point);
  }
}

/**
 * Looks along each coordinate, and opposite the known modes, as far as could matter. A sum of
 * heavy-tailed inputs has one mode for each input that can carry it alone.
 */
export function* scanAxes(
  probe: Probe,
  modes: Modes,
  tangents: readonly Tangent[],
  logProbability: number,
): Pilot<Lever[]> {
  const radius = Math.sqrt(2 * (SETTINGS.modes.negligibleLogRatio - logProbability));
  const flat = new Set(flatCoordinates(tangents));
  const all = distinctCoordinates(probe, modes);
  const scanned =
    [all, all.filter((j) => flat.has(j))].find((each) => 4 * each.length < probe.left) ?? [];
  const ends = scanned
    .flatMap((coordinate) => [1, -1].map((sign) => ({ coordinate, reach: sign * radius })))
    .map((end) => {
      const point = scaled(coordinateAxis(probe.dimension, end.coordinate), end.reach);
      return { ...end, point };
    })
    .filter(({ point }) => !modes.covers(point));
  const opposites = modes.all.map((mode) => scaled(mode, -radius / norm(mode)));
  const points: Vector[] = [
    ...ends.map(({ point }) => point),
    ...opposites.filter((point) => !modes.covers(point)),
  ].slice(0, Math.max(0, probe.left));
  const { margins } = yield* probe.surveyAt(points);
  const rays = points.flatMap((point, i) => {
    const branch = failingBranch(margins, i);
    return branch < 0 ? [] : [{ direction: scaled(point, 1 / radius), branch, inside: radius }];
  });
  yield* settle(probe, modes, rays);
  return ends.slice(0, points.length).flatMap(({ coordinate, reach }, i) =>
    tangents.flatMap(({ margin: usual, gradient }, branch) => {
      const margin = margins[branch][i];
      // The centre is a little off the origin, which moves a margin by a few hundredths of its slope.
      const falls = gradient[coordinate] === 0 && margin < usual - 0.1 * norm(gradient);
      return falls ? [{ coordinate, reach, branch, margin }] : [];
    }),
  );
}
