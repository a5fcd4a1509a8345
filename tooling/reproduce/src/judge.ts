import type { Cell } from "./table.js";

/** A right value strays this many standard errors once in 150,000 cells, if its error is normal. */
const MOST_DEVIATIONS = 4.5;

export type Outcome = "ok" | "miss" | "imprecise" | "not tested";

export interface Judged {
  readonly cell: Cell;
  readonly outcome: Outcome;
  /** Ours less the truth, in standard errors of that difference. Null if neither is random. */
  readonly deviations: number | null;
}

/** Judges a cell that was computed with `1 / saving` of the full work. A NaN never passes. */
export function judge(cell: Cell, saving: number): Judged {
  if ("untested" in cell) return { cell, outcome: "not tested", deviations: null };
  const { ours, truth, mostError, rounding = 1e-9 * Math.abs(truth.value) } = cell;
  const ourError = ours.stdError ?? NaN;
  const error = Math.hypot(ourError, truth.stdError ?? 0);
  const gap = (ours.value ?? NaN) - truth.value;
  const deviations = error > rounding ? gap / error : null;
  if (!(ourError <= mostError * Math.sqrt(saving) + rounding))
    return { cell, outcome: "imprecise", deviations };
  const isClose = Math.abs(gap) <= MOST_DEVIATIONS * error + rounding;
  return { cell, outcome: isClose ? "ok" : "miss", deviations };
}

export const hasFailed = ({ outcome }: Judged): boolean =>
  outcome === "miss" || outcome === "imprecise";
