// The search of what the known modes leave, by wide draws that are held out of their half-spaces.
import type { Pilot, Points, Rng } from "@is/core";
import { clamp, dot, largest, norm, plus, pointAt, type Vector } from "@is/math";
import { indicesWhere } from "../../columns.js";
import {
  failing,
  failingBranch,
  nearestBranch,
  rowsOf,
  type Probe,
  type Survey,
} from "../probe.js";
import { SETTINGS } from "../settings.js";
import { hasSlope, valueAt, type Descended, type Tangent } from "./design-point.js";
import { logTailBeyond, type Modes } from "./modes.js";

const { reach, clearance, farthest } = SETTINGS.remainder;
const { patience } = SETTINGS.modes;

/** The scale at which a draw often passes a mode of this log probability, in any dimension. */
export const remainderScale = (logProbability: number): number =>
  Math.max(1.5, Math.sqrt(Math.max(0, -2 * logProbability - 4)) / reach);

/** A point moved back along each mode, to at most `part` of the way to just short of it. */
function heldBack(point: Vector, modes: readonly Vector[], part: number): Vector {
  return modes.reduce((held, mode) => {
    const distance = norm(mode);
    const excess = dot(held, mode) / distance - part * Math.max(0, distance - clearance);
    return excess > 0 ? plus(held, mode, -excess / distance) : held;
  }, point);
}

/** A point moved along a mode to just short of it. */
function atBrink(point: Vector, mode: Vector): Vector {
  const distance = norm(mode);
  return plus(point, mode, (distance - clearance - dot(point, mode) / distance) / distance);
}

/**
 * Wide draws outside the known modes. The first third are held far from them, which a curved edge
 * needs. The last third are at the brink of one, where a small second cause is enough. The very last
 * two throw all the `flat` coordinates at once, one way and the other, for switches that act together.
 */
export function drawRemainder(
  rng: Rng,
  probe: Probe,
  { all }: Modes,
  { scale, size, flat }: { scale: number; size: number; flat: ReadonlySet<number> },
): Pilot<Survey> {
  const draws = Array.from({ length: size }, (_, i) => {
    const third = Math.floor((3 * i) / size);
    const thrown = flat.size > 0 && all.length > 0 && i >= size - 2 ? (-1) ** i * reach * scale : 0;
    const point = Array.from({ length: probe.dimension }, (_, j) =>
      clamp(
        thrown === 0 ? scale * rng.normal() : thrown * Number(flat.has(j)),
        -farthest,
        farthest,
      ),
    );
    const moved =
      third === 2 && all.length > 0
        ? atBrink(point, all[thrown === 0 ? i % all.length : 0])
        : point;
    return heldBack(moved, all, Math.min(third, 1));
  });
  return probe.surveyAt(draws);
}

/** How long to search on. */
export interface Effort {
  /** A mode of a lower log probability is no reason to. */
  readonly floor: number;
  /** The evaluations that may go on starts that lead to nothing new. */
  readonly inVain: number;
}

/** What came of searching from points of the event. */
export interface Explained {
  /** The new modes, in the order found. */
  readonly found: readonly Vector[];
  /** The points from which no slope led to a mode. */
  readonly stuck: readonly number[];
  /** Whether the budget ended before the search had lost patience or run out of points. */
  readonly isCutShort: boolean;
}

/** Whether each margin stays the same when its point moves a little. */
function* areFlat(probe: Probe, { points, margins }: Survey): Pilot<boolean[]> {
  const factor = 1 - SETTINGS.designPoint.differenceStep;
  const moved: Points = points.map((column) => column.map((x) => factor * x));
  const nudged = (yield* probe.survey(moved)).margins;
  return Array.from(margins[0], (_, i) => {
    const branch = nearestBranch(margins, i);
    return nudged[branch][i] === margins[branch][i];
  });
}

/** Searches from those points of the event that no known mode accounts for, in the given order. */
export function* explain(
  probe: Probe,
  modes: Modes,
  survey: Survey,
  { floor, inVain }: Effort,
): Pilot<Explained> {
  const [found, stuck]: [Vector[], number[]] = [[], []];
  let [misses, lastFind] = [0, probe.spent];
  const explained = (isCutShort: boolean): Explained => ({ found, stuck, isCutShort });
  for (const row of failing(survey)) {
    const point = pointAt(survey.points, row);
    if (misses >= patience || modes.isRidged || (misses > 0 && probe.spent - lastFind > inVain))
      break;
    if (modes.covers(point)) continue;
    if (probe.left < 1) return explained(misses === 0);
    const [isFlat] = yield* areFlat(probe, rowsOf(survey, [row]));
    const branch = failingBranch(survey.margins, row);
    const result: Descended = isFlat ? { outcome: "stuck" } : yield* modes.seek({ point, branch });
    if (result.outcome === "out of budget") return explained(misses === 0);
    if (result.outcome === "stuck") stuck.push(row);
    const mode = result.outcome === "converged" ? result.point : undefined;
    const isOnRidge = mode !== undefined && (yield* modes.isOnRidge(mode));
    if (mode && !isOnRidge && logTailBeyond(mode) > floor) {
      found.push(mode);
      [misses, lastFind] = [0, probe.spent];
    } else misses++;
  }
  return explained(false);
}

/**
 * Searches for a mode too small to be hit, from the wide draws whose margins fall farthest below
 * the tangents at the centre. A draw that lies on those has nothing new to show.
 */
export function* restart(
  probe: Probe,
  modes: Modes,
  { points, margins }: Survey,
  tangents: readonly Tangent[],
): Pilot<void> {
  if (modes.isRidged) return;
  const outside = indicesWhere(points[0].length, (i) => failingBranch(margins, i) < 0);
  const starts = outside.flatMap((row) => {
    const point = pointAt(points, row);
    const shortfalls = margins.map((column, branch) => {
      const tangent = tangents.at(branch);
      return tangent && hasSlope(tangent)
        ? (valueAt(tangent, point) - column[row]) / norm(tangent.gradient)
        : 0;
    });
    const shortfall = largest(shortfalls);
    return shortfall > clearance / 10
      ? [{ point, branch: shortfalls.indexOf(shortfall), shortfall }]
      : [];
  });
  let misses = 0;
  for (const start of starts.sort((a, b) => b.shortfall - a.shortfall)) {
    const { outcome, point } = yield* modes.seek(start);
    misses = point ? 0 : misses + 1;
    if (outcome === "out of budget" || misses >= patience) return;
  }
}
