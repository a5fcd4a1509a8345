import { warned, type Estimate } from "@is/core";
import { missing, warning } from "../warnings.js";
import type { Tail } from "./tails.js";

/** Effective resamples in a tail, below which its error bar is doubtful, or worthless. */
const FEW_HITS = 100;
const TOO_FEW_HITS = 10;
/** Undefined resamples are mentioned once they could move a tail by this share. */
const UNDEFINED_SHARE = 0.01;

export const noHits = (): Estimate =>
  missing("no-hits", "No resample fell in this tail. Use more samples.");

/** Lowers a verdict for what is amiss in the tail that the estimate rests on. */
export function judgeTail(estimate: Estimate, { effectiveHits, undefinedRatio }: Tail): Estimate {
  let judged = estimate;
  if (effectiveHits < FEW_HITS) {
    const severity = effectiveHits < TOO_FEW_HITS ? "unreliable" : "caution";
    const message =
      `After reweighting, about ${Math.round(effectiveHits)} resamples carry this tail. ` +
      "Use more samples.";
    judged = warned(judged, warning("few-hits", severity, message));
  }
  if (undefinedRatio > UNDEFINED_SHARE) {
    const severity = undefinedRatio > 1 ? "unreliable" : "caution";
    const message =
      `Resamples with no statistic are ${undefinedRatio.toPrecision(2)} times as likely as this ` +
      "tail, and count in neither tail. More rows would make them rare.";
    judged = warned(judged, warning("undefined-resamples", severity, message));
  }
  return judged;
}

/**
 * No tilt leaves the data's range, and n rows all fall on one side of their median with chance 2⁻ⁿ.
 * A smaller tail than that is beyond what the rows can show.
 */
export function judgeRows(estimate: Estimate, logTail: number, rows: number): Estimate {
  if (logTail >= -rows * Math.LN2) return estimate;
  const message =
    `A tail this small is beyond ${rows} rows, which all fall on one side of the true median ` +
    `with chance 1 in 2^${rows}. The figure overstates the evidence: use more rows or a lower level.`;
  return warned(estimate, warning("few-rows", "caution", message));
}
