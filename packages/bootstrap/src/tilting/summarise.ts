import { warned, type Estimate, type Tally } from "@is/core";
import type { Findings } from "../intervals/estimates.js";
import { missing, warning } from "../warnings.js";
import { endpoint } from "./endpoint.js";
import type { Tilts } from "./family.js";
import { pValue } from "./p-value.js";
import type { TiltingPlan } from "./plan.js";
import { Reweighting } from "./tails.js";

/** Ties wider than this share of the standard error take in resamples that truly differ. */
const WIDEST_TIE = 1e-3;

/** The tilting interval (Hesterberg 4.4.2) and, given a null value, its p-value. */
export function summariseTilting(tilts: Tilts, plan: TiltingPlan, tally: Tally): Findings {
  const { family, level, ends, hypothesis, tieWidth } = plan;
  const resamples = new Reweighting(tilts, plan, tally);
  const checked = (find: () => Estimate): Estimate => {
    if (tilts.spread === 0)
      return missing(
        "no-influence",
        "Every influence value is 0, so there is no direction to tilt in. Use the percentile method.",
      );
    if (tieWidth < WIDEST_TIE * tilts.spread) return find();
    const message =
      "The statistic varies by little more than rounding. Subtract a constant from the data.";
    return warned(find(), warning("rounding", "unreliable", message));
  };
  const [lower, upper] = ends.map((end) => checked(() => endpoint(tilts, resamples, end, level)));
  const estimates: Record<string, Estimate> = { lower, upper };
  const notes: string[] = [];
  if (hypothesis) {
    estimates.pValue = checked(() => pValue(resamples, hypothesis, tilts.scores.length));
    notes.push(`pValue is two-sided, for the null value ${hypothesis.value}.`);
  }
  if (!tilts.statistic.isSmooth)
    notes.push(
      "The statistic is not smooth: an endpoint where it is flat has no simulation error.",
    );
  return { estimates, notes, details: { family } };
}
