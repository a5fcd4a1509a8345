import { estimateFrom, type Estimate } from "@is/core";
import { exact } from "../intervals/estimates.js";
import { missing } from "../warnings.js";
import { judgeRows, judgeTail, noHits } from "./judge.js";
import type { NullPlan } from "./plan.js";
import type { Reweighting } from "./tails.js";

/** Twice the tail under the null value's tilt: 1 − the level whose interval ends at that value. */
export function pValue(resamples: Reweighting, { value, tilt }: NullPlan, rows: number): Estimate {
  if (tilt === null)
    return missing(
      "null-out-of-reach",
      `No tilt of these rows gives the statistic the value ${value}, so it lies outside the ` +
        "tilting interval at every level and has no p-value.",
    );
  if (tilt === 0) return exact(1);
  resamples.moveToNull(tilt);
  const tail = resamples.tail(tilt < 0 ? -1 : 1);
  if (tail.effectiveHits === 0) return noHits();
  const { logProbability, relativeError, degreesOfFreedom, effectiveHits } = tail;
  const logScale = Math.min(0, Math.LN2 + logProbability);
  const fit = { value: 1, stdError: relativeError, logScale, degreesOfFreedom };
  return {
    ...judgeRows(judgeTail(estimateFrom(fit, [0, 1]), tail), logProbability, rows),
    details: { tilt, effectiveHits },
  };
}
