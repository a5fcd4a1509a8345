import { estimateFrom, warned, type Estimate } from "@is/core";
import { missing, warning } from "../warnings.js";
import { expansionError } from "./expansion.js";
import { POSITIONS, type Tilts } from "./family.js";
import { judgeRows, judgeTail, noHits } from "./judge.js";
import type { EndPlan } from "./plan.js";
import { nearestRoot } from "./root.js";
import type { Reweighting } from "./tails.js";

const DIFFERENCE = 1e-4;
/** The statistic should be less extreme at this share of an endpoint's tilt. */
const NEARER = 0.9;
/** Standard errors of the tilt at which to look for a step. A 95% interval spans one within 1.95. */
const STEP_PROBES = [-3, -1.95, -1, 1, 1.95, 3];
/** This many standard errors past the root, the tail should have fallen by `SURELY` of its own. */
const [OUTWARD, SURELY] = [4, 2.5];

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
  // The steepest chord: the usual error on a slope, 0 on a flat, and enough to span a step nearby.
  const reached = STEP_PROBES.map(valueAt);
  const chords = reached.map((other, k) => Math.abs((other - value) / STEP_PROBES[k]));
  return estimateFrom({ value, stdError: Math.max(...chords) }, [
    Math.min(value, ...reached),
    Math.max(value, ...reached),
  ]);
}

/** Whether the tail is surely below its aim at a position beyond the root. */
function keepsFalling(resamples: Reweighting, end: EndPlan, at: number, logAlpha: number): boolean {
  resamples.moveTo(end, at);
  const { logProbability, relativeError } = resamples.tail(end.side);
  return logAlpha - logProbability > SURELY * (relativeError ?? Infinity);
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
  const { at, found } = nearestRoot(excess, pilot, expansion?.limits ?? POSITIONS);
  const slope = (excess(at + DIFFERENCE) - excess(at - DIFFERENCE)) / (2 * DIFFERENCE);
  resamples.moveTo(end, at);
  const tail = resamples.tail(side);
  if (tail.effectiveHits === 0) return noHits();
  const tilt = Math.sinh(at);
  if (!found) {
    const unsolved = missing(
      "tail-out-of-reach",
      `No tilt searched gives a tail of ${Math.exp(logAlpha).toPrecision(2)}, as happens with few ` +
        "rows or many ties. Use a lower level, or another method.",
    );
    // A quantile that no tilt moves any further is still worth showing.
    if (tilts.statistic.isSmooth) return unsolved;
    return {
      ...estimateFrom({ value: tilts.valueAt(tilt), stdError: null }),
      warnings: unsolved.warnings,
    };
  }
  const weightError = expansion ? expansionError(tilts, expansion, at) : 0;
  const error = Math.hypot(tail.relativeError ?? NaN, weightError) / Math.abs(slope);
  let estimate = judgeTail(estimateAt(tilts, at, error, tail.degreesOfFreedom), tail);
  if (!tilts.isStraight && !keepsFalling(resamples, end, at + side * OUTWARD * error, logAlpha)) {
    const message =
      "The tail hardly falls beyond this tilt, or too few resamples carry it there, so the end " +
      "may lie much further out. Use more samples, or another method.";
    estimate = warned(estimate, warning("flat-tail", "caution", message));
  }
  if (side * ((estimate.value ?? NaN) - tilts.valueAt(tilt * NEARER)) < -1e-6 * tilts.spread) {
    const message =
      "The statistic turns back before this tilt, so a smaller tilt gives a wider interval. " +
      "Use a lower level, or another method.";
    estimate = warned(estimate, warning("turned-back", "unreliable", message));
  }
  if (weightError > (tail.relativeError ?? Infinity) / 2) {
    const severity = weightError > 0.1 ? "unreliable" : "caution";
    const message =
      `The interpolated weights are off by about ${weightError.toPrecision(2)} of themselves, ` +
      "which more samples will not mend. Exponential tilting has exact weights.";
    estimate = warned(estimate, warning("expansion-error", severity, message));
  }
  return {
    ...judgeRows(estimate, logAlpha, tilts.scores.length),
    scale: Math.max(tilts.spread, Math.abs(estimate.value ?? 0)),
    details: { tilt, effectiveHits: tail.effectiveHits, ...(expansion && { weightError }) },
  };
}
