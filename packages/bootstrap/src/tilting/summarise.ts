import { withWarning, type Estimate, type Tally } from "@is/core";
import { missing } from "../intervals/estimates.js";
import type { Influence, Statistic } from "../statistics/statistic.js";
import { endpoint } from "./endpoint.js";
import { Tilts } from "./family.js";
import { pValue } from "./p-value.js";
import type { TiltingPlan } from "./plan.js";
import { Reweighting } from "./tails.js";

export interface TiltingSummary {
  /** `lower`, `upper` and, given a null value, `pValue`. */
  readonly estimates: Record<string, Estimate>;
  readonly notes: string[];
  readonly details: Record<string, unknown>;
}

/** Ties wider than this share of the standard error take in resamples that truly differ. */
const WIDEST_TIE = 1e-3;

export function summariseTilting(
  statistic: Statistic,
  influence: Influence,
  plan: TiltingPlan,
  tally: Tally,
): TiltingSummary {
  const { family, level, ends, hypothesis, tieWidth } = plan;
  const tilts = new Tilts(statistic, influence, family);
  const resamples = new Reweighting(tilts, plan, tally);
  const checked = (find: () => Estimate): Estimate => {
    if (tilts.spread === 0)
      return missing(
        "no-influence",
        "Every influence value is 0, so there is no direction to tilt in. Use the percentile method.",
      );
    if (tieWidth < WIDEST_TIE * tilts.spread) return find();
    return withWarning(find(), "unreliable", {
      code: "rounding",
      message:
        "The statistic varies by little more than rounding. Subtract a constant from the data.",
    });
  };
  const [lower, upper] = ends.map((end) => checked(() => endpoint(tilts, resamples, end, level)));
  const estimates: Record<string, Estimate> = { lower, upper };
  const notes: string[] = [];
  if (hypothesis) {
    estimates.pValue = checked(() => pValue(resamples, hypothesis, tilts.scores.length));
    notes.push(`pValue is two-sided, for the null value ${hypothesis.value}.`);
  }
  if (!statistic.isSmooth)
    notes.push(
      "The statistic is not smooth: an endpoint where it is flat has no simulation error.",
    );
  return { estimates, notes, details: { family } };
}
