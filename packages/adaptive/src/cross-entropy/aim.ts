import { createColumns, dot, normalised, type Points } from "@is/math";
import type { Integrands } from "../automatic/means/integrands.js";
import type { RareEvent } from "../automatic/probe.js";

/** What a proposal is learnt for: an event, by its margins, or some expectations. */
export type LearningAim = RareEvent | Integrands;

/** The function that a round's proposal should follow, times the target. */
export interface Importance {
  /** Its log at each point, −∞ where it is 0 or undefined. */
  readonly logs: Float64Array;
  /** False while it is only a level on the way to the event. */
  readonly final: boolean;
}

function leastMargins(event: RareEvent, points: Points): Float64Array {
  const margins = createColumns(event.branches, points[0].length);
  event.margins(points, margins);
  const least = new Float64Array(points[0].length).fill(Infinity);
  for (const column of margins)
    for (let i = 0; i < least.length; i++) if (column[i] < least[i]) least[i] = column[i];
  return least;
}

function ofEvent(event: RareEvent, points: Points, elite: number): Importance {
  const margins = leastMargins(event, points);
  const sorted = margins.toSorted();
  const level = sorted[Math.floor(elite * (margins.length - 1))];
  // On a plateau the level's own points join the elite, unless that is most of the round.
  const tied = level > 0 && level < sorted[margins.length >> 1];
  const isElite = (margin: number): boolean =>
    margin < Math.max(level, 0) || (tied && margin === level);
  const final = level <= 0 || (sorted[0] < 0 && !margins.some((m) => m >= 0 && isElite(m)));
  return { logs: margins.map((margin) => (isElite(margin) ? 0 : -Infinity)), final };
}

/** The root sum of squares of the outputs, each over its mean magnitude, so that all count alike. */
function ofOutputs(aim: Integrands, points: Points, logWeights: Float64Array): Importance {
  const values = createColumns(aim.outputs, logWeights.length);
  aim.evaluate(points, values);
  const { weights } = normalised(logWeights);
  const norms = new Float64Array(logWeights.length);
  for (const column of [...values, ...(aim.derive?.(values, weights) ?? [])]) {
    const sizes = column.map((value) => (Number.isFinite(value) ? Math.abs(value) : 0));
    const mean = dot(sizes, weights);
    if (mean > 0) sizes.forEach((size, i) => (norms[i] = Math.hypot(norms[i], size / mean)));
  }
  return { logs: norms.map((norm) => Math.log(Math.min(norm, Number.MAX_VALUE))), final: true };
}

/** Evaluates the aim at a round's points. */
export const importanceOf = (
  aim: LearningAim,
  points: Points,
  logWeights: Float64Array,
  elite: number,
): Importance =>
  "margins" in aim ? ofEvent(aim, points, elite) : ofOutputs(aim, points, logWeights);

/** An aim as outputs: an event's is its indicator. */
export function integrandsOf(aim: LearningAim): Integrands {
  if (!("margins" in aim)) return aim;
  return {
    dimension: aim.dimension,
    outputs: 1,
    evaluate: (points, [out]) => out.set(leastMargins(aim, points).map((m) => Number(m < 0))),
  };
}
