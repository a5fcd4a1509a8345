import { InputError } from "@is/math";
import type { Estimate } from "../contracts/estimate.js";
import { requireFinite } from "../numbers.js";
import type { Tally } from "../tally/tally.js";
import { affine, clamped, keptOutput, meanOf, widened } from "./derived.js";
import { sortedDraws, type Side } from "./sorted.js";

export function checkedSide(side: Side, name: string): Side {
  if (side === "upper" || side === "lower") return side;
  throw new InputError(`Give "upper" or "lower"; got "${String(side)}".`, [name]);
}

/** The mean mass of the few draws nearest to x: the step of the distribution function there. */
export function stepAt(tally: Tally, output: number, x: number): number {
  const sorted = sortedDraws(tally, output);
  const at = sorted.countUpTo(x);
  const [start, end] = [Math.max(0, at - 2), Math.min(sorted.values.length, at + 2)];
  return end > start ? sorted.massOf(start, end) / (end - start) : 0;
}

/** The probability of lying beyond x on one side, or, if `inclusive`, at or beyond it. */
export function tailProbability(
  tally: Tally,
  output: number,
  { side, x, inclusive }: { side: Side; x: number; inclusive: boolean },
  estimator?: "auto",
): Estimate {
  const sign = side === "upper" ? 1 : -1;
  const inTail = (y: number): number => (sign * y > sign * x || (inclusive && y === x) ? 1 : 0);
  const estimate = meanOf(tally, output, inTail, estimator, [0, 1]);
  if (tally.layout.blockSize === undefined) return estimate;
  // Evenly spread blocks can all count the same number of draws, and show no error at all.
  // By the rule of three, the count may still be three draws out.
  return widened(estimate, 1.5 * stepAt(tally, output, x));
}

/**
 * P(output ≤ x). It is found from the smaller tail, unless `form` names one: the `upper` form is
 * 1 − P(output > x), which needs good draws only above x (Hesterberg 1988, §1.2).
 */
export function weightedCdf(
  tally: Tally,
  output: string | number,
  x: number,
  options: { readonly form?: Side } = {},
): Estimate {
  const index = keptOutput(tally, output);
  requireFinite(x, "x");
  const side = checkedSide(options.form ?? smallerTail(tally, index, x), "form");
  const tail = tailProbability(tally, index, { side, x, inclusive: side === "lower" }, "auto");
  return clamped(side === "lower" ? tail : affine(tail, -1, 1), 0, 1);
}

/** P(output > x), without the cancellation of 1 − `weightedCdf`. */
export function weightedSurvival(tally: Tally, output: string | number, x: number): Estimate {
  const index = keptOutput(tally, output);
  requireFinite(x, "x");
  return clamped(tailProbability(tally, index, { side: "upper", x, inclusive: false }), 0, 1);
}

function smallerTail(tally: Tally, output: number, x: number): Side {
  if (tally.layout.normalization === "partial") return x < 0 ? "lower" : "upper";
  const sorted = sortedDraws(tally, output);
  const at = sorted.countUpTo(x);
  return sorted.massOf(0, at) <= sorted.massOf(at, sorted.values.length) ? "lower" : "upper";
}
