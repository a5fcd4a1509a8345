// Maps that leave the standard normal and the event as they are, so that one mode shows the others.
import type { Pilot, Points, Rng } from "@is/core";
import { scaled, type Vector } from "@is/math";
import { indicesWhere, newColumn } from "../../columns.js";
import { nearestBranch, rowsOf, type Probe, type Survey } from "../probe.js";
import { SETTINGS } from "../settings.js";

const { witnesses, tolerance } = SETTINGS.symmetry;

export interface Symmetry {
  /** Whether the event holds at −x wherever it holds at x. */
  readonly isMirrored: boolean;
  /** Groups of coordinates that may each take the next one's place, as identical inputs of a sum may. */
  readonly cyclic: readonly (readonly number[])[];
}

/** The entries of a group moved on by `shift` places. */
function rotated<T>(entries: readonly T[], group: readonly number[], shift: number): T[] {
  const moved = [...entries];
  group.forEach((j, k) => (moved[group[(k + shift) % group.length]] = entries[j]));
  return moved;
}

function areClose(a: Float64Array, b: Float64Array): boolean {
  const unit = a.reduce((most, x) => Math.max(most, Number.isFinite(x) ? Math.abs(x) : 0), 0);
  return a.every((x, i) => x === b[i] || Math.abs(x - b[i]) <= tolerance * unit);
}

const leastMargins = ({ margins, values }: Survey): Float64Array =>
  values.map((_, i) => margins[nearestBranch(margins, i)][i]);

/** A few points from all parts of a survey. */
function witnessesOf(survey: Survey): Survey {
  const count = Math.min(witnesses, survey.values.length);
  const stride = Math.floor(survey.values.length / count);
  return rowsOf(
    survey,
    Array.from({ length: count }, (_, k) => k * stride),
  );
}

/**
 * Tries each symmetry on a few points of the event, and then on a few `plain` draws, for one mode
 * may have a symmetry that the others lack. A wrong finding costs efficiency alone, for it only
 * spreads the proposal. There is none if the budget allows no test.
 */
export function* findSymmetry(
  probe: Probe,
  inside: Survey,
  plain: Survey,
): Pilot<Symmetry | undefined> {
  if (probe.left < 3 * witnesses) return undefined;
  function* holdsUnder(map: (points: Points) => Points): Pilot<boolean> {
    for (const known of [inside, plain].map(witnessesOf)) {
      if (probe.left < known.values.length) return false;
      const found = yield* probe.survey(map(known.points));
      if (!areClose(known.values, found.values)) return false;
      if (!areClose(leastMargins(known), leastMargins(found))) return false;
    }
    return true;
  }
  const isMirrored = yield* holdsUnder((points) => points.map((column) => column.map((x) => -x)));
  const cyclic: (readonly number[])[] = [];
  for (const group of probe.event.alike ?? [])
    if (yield* holdsUnder((points) => rotated(points, group, 1))) cyclic.push(group);
  return { isMirrored, cyclic };
}

/** A point's images under each rotation of one group, and under the mirror. */
export function imagesOf(point: Vector, symmetry: Symmetry | undefined): Vector[] {
  const rotations = (symmetry?.cyclic ?? []).flatMap((group) =>
    indicesWhere(Math.min(group.length, SETTINGS.modes.most), (shift) => shift > 0).map((shift) =>
      rotated(point, group, shift),
    ),
  );
  if (!symmetry?.isMirrored) return rotations;
  return [...[point, ...rotations].map((each) => scaled(each, -1)), ...rotations];
}

/** Each point replaced by one of its images at random, which leaves its weight as it was. */
export function scrambled(rng: Rng, symmetry: Symmetry | undefined, points: Points): Points {
  if (!symmetry || (!symmetry.isMirrored && symmetry.cyclic.length === 0)) return points;
  const images = points.map((column) => column.slice());
  const picks = newColumn(points[0].length);
  for (const group of symmetry.cyclic) {
    rng.fillUniform(picks);
    for (let i = 0; i < picks.length; i++) {
      const shift = Math.floor(picks[i] * group.length);
      for (let k = 0; k < group.length; k++)
        images[group[(k + shift) % group.length]][i] = points[group[k]][i];
    }
  }
  if (symmetry.isMirrored)
    for (const column of images) for (let i = 1; i < column.length; i += 2) column[i] = -column[i];
  return images;
}
