import { estimateFrom, withWarning, type Estimate } from "@is/core";
import { expansionError } from "./expansion.js";
import { POSITIONS, type Tilts } from "./family.js";
import { judgeRows, judgeTail, missing } from "./judge.js";
import type { EndPlan } from "./plan.js";
import { findRoot } from "./root.js";
import type { Reweighting } from "./tails.js";

const DIFFERENCE = 1e-4;
/** A statistic with steps is looked at this many standard errors of the tilt to either side. */
const STEP_REACH = 3;

/** Carries the error of a position over to the statistic there. */
function estimateAt(tilts: Tilts, at: number, error: number, degreesOfFreedom: number): Estimate {
  const valueAt = (errors: number): number => tilts.valueAt(Math.sinh(at + errors * error));
  const value = tilts.valueAt(Math.sinh(at));
  if (!Number.isFinite(error)) return estimateFrom({ value, stdError: null });
  if (tilts.statistic.isSmooth)
    return estimateFrom({
      value,
      stdError: Math.abs(valueAt(1) - valueAt(-1)) / 2,
      degreesOfFreedom,
    });
  // A step has no slope. The error is 0 if none is within reach, and else spans the jump.
  const reached = [value, valueAt(-STEP_REACH), valueAt(STEP_REACH)];
  const [low, high] = [Math.min(...reached), Math.max(...reached)];
  return estimateFrom({ value, stdError: Math.max(value - low, high - value) / 2 }, [low, high]);
}

/** Solves Hesterberg (4.61) for one end, and gives the statistic at that tilt (4.62). */
export function endpoint(
  tilts: Tilts,
  resamples: Reweighting,
  end: EndPlan,
  level: number,
): Estimate {
  const { side, pilot, expansion } = end;
  const logAlpha = Math.log((1 - level) / 2);
  const excess = (position: number): number => {
    resamples.moveTo(end, position);
    return side * (logAlpha - resamples.logTail(side));
  };
  const { at, found } = findRoot(excess, pilot, expansion?.limits ?? POSITIONS);
  const slope = (excess(at + DIFFERENCE) - excess(at - DIFFERENCE)) / (2 * DIFFERENCE);
  resamples.moveTo(end, at);
  const tail = resamples.tail(side);
  if (tail.effectiveHits === 0)
    return missing("no-hits", "No resample fell in this tail. Use more samples.");
  const tilt = Math.sinh(at);
  if (!found)
    return {
      ...estimateFrom({ value: tilts.valueAt(tilt), stdError: null }),
      warnings: [
        {
          code: "tail-out-of-reach",
          message:
            `No tilt searched gives a tail of ${Math.exp(logAlpha).toPrecision(2)}, as happens ` +
            "with few rows or many ties. This is the statistic at the last tilt tried. " +
            `Use a lower level, or ${expansion ? "exponential tilting" : "the percentile method"}.`,
        },
      ],
    };
  const weightError = expansion ? expansionError(tilts, expansion, at) : 0;
  const error = Math.hypot(tail.relativeError ?? NaN, weightError) / Math.abs(slope);
  let estimate = judgeTail(estimateAt(tilts, at, error, tail.degreesOfFreedom), tail);
  if (weightError > (tail.relativeError ?? Infinity) / 2)
    estimate = withWarning(estimate, "caution", {
      code: "expansion-error",
      message:
        `The interpolated weights are off by about ${weightError.toPrecision(2)} of themselves, ` +
        "which more samples will not mend. Exponential tilting has exact weights.",
    });
  return {
    ...judgeRows(estimate, logAlpha, tilts.scores.length),
    scale: Math.max(tilts.spread, Math.abs(estimate.value ?? 0)),
    details: { tilt, effectiveHits: tail.effectiveHits, ...(expansion && { weightError }) },
  };
}
