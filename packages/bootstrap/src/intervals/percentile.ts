import { drawsOf, NO_ESTIMATE, warned, type Estimate, type Tally } from "@is/core";
import { weightedQuantile } from "@is/core/summaries";
import { normalCdf, normalQuantile } from "@is/math";
import { missing, warning } from "../warnings.js";
import { errorFrom, selfNormalised, shown, type Findings } from "./estimates.js";
import { adjustedScore, nominalScores, type IntervalPlan } from "./plan.js";
import { VALUE } from "./sampler.js";

export interface Ends {
  readonly ends: readonly Estimate[];
  readonly details?: Findings["details"];
}

/** Analytic and simulated bias constants further apart than this, beyond noise, are reported. */
const MOST_DISAGREEMENT = 0.1;

/** Hesterberg (4.15), counting half of the resamples that tie with the data's statistic. */
function simulatedConstant(tally: Tally, observed: number, rounding: number) {
  const { weights, mean } = selfNormalised(tally);
  const below = drawsOf(tally, VALUE).values.map((value) =>
    Math.abs(value - observed) <= rounding ? 0.5 : Number(value < observed),
  );
  const share = mean(below);
  const value = normalQuantile(Math.min(1, share));
  const slope = Math.sqrt(2 * Math.PI) * Math.exp(value ** 2 / 2);
  const isKnown = Number.isFinite(slope);
  const influence = below.map((is, i) => (isKnown ? slope * weights[i] * (is - share) : 0));
  return { value, influence, weights, stdError: isKnown ? errorFrom(tally, influence) : Infinity };
}

type Simulated = ReturnType<typeof simulatedConstant>;

function quantileAt(tally: Tally, level: number): Estimate {
  if (level > 0 && level < 1) return weightedQuantile(tally, VALUE, level);
  return missing(
    "adjustment-out-of-range",
    "The adjustment for bias and skewness moves this end past every resample. " +
      "Use a lower level, or method: percentile.",
  );
}

/**
 * An end whose level is itself simulated. Woodruff's interval then comes from the error of
 * (distribution function − level), whose two parts share their resamples.
 */
function withLevelError(tally: Tally, levelAt: (z0: number) => number, z0: Simulated): Estimate {
  const level = levelAt(z0.value);
  const end = quantileAt(tally, level);
  const { value, interval } = end;
  if (value === null || !interval) return end;
  const slope = (levelAt(z0.value + 1e-4) - levelAt(z0.value - 1e-4)) / 2e-4;
  const side = level < 0.5 ? 1 : -1;
  const centre = tally.layout.normalization === "normalized" ? 0 : Math.min(level, 1 - level);
  const influence = drawsOf(tally, VALUE).values.map((x, i) => {
    const inTail = Number(side * x <= side * value);
    return side * z0.weights[i] * (inTail - centre) - slope * z0.influence[i];
  });
  const wider = weightedQuantile(tally, VALUE, level, { levelError: errorFrom(tally, influence) });
  if (!wider.interval) {
    const message =
      `The simulated bias constant is ${shown(z0.value)} ± ${shown(z0.stdError, 2)}, ` +
      "too rough to place this end. Use more samples.";
    return warned(
      { ...NO_ESTIMATE, value, log10: end.log10 },
      warning("bias-constant-unsure", "unreliable", message),
    );
  }
  return { ...wider, gain: null };
}

function checkedAgainst(end: Estimate, analytic: number, { value, stdError }: Simulated): Estimate {
  if (!(Math.abs(value - analytic) > MOST_DISAGREEMENT + 3 * stdError)) return end;
  const message =
    `The analytic bias constant is ${shown(analytic)}, but the resamples give ` +
    `${shown(value)} ± ${shown(stdError, 2)}. Set biasConstant: simulated to use theirs.`;
  return warned(end, warning("bias-constant-disagrees", "caution", message));
}

/** The percentile, BC and BCa intervals: Hesterberg (4.11) to (4.13). */
export function percentileEnds(plan: IntervalPlan, tally: Tally, rounding: number): Ends {
  const { method, acceleration, biasConstant } = plan;
  const levelFunctions = nominalScores(plan.level).map(
    (z) => (z0: number) => normalCdf(adjustedScore(z, z0, acceleration)),
  );
  if (method === "percentile")
    return { ends: levelFunctions.map((levelAt) => quantileAt(tally, levelAt(0))) };

  const simulated = simulatedConstant(tally, plan.observed, rounding);
  const z0 = biasConstant ?? simulated.value;
  const isKnown = Number.isFinite(z0);
  return {
    ends: levelFunctions.map((levelAt) =>
      biasConstant === null
        ? withLevelError(tally, levelAt, simulated)
        : checkedAgainst(quantileAt(tally, levelAt(z0)), z0, simulated),
    ),
    details: {
      ...(method === "bca" && { acceleration }),
      biasConstant: isKnown ? z0 : null,
      biasConstantSource: biasConstant === null ? "simulated" : "analytic",
      adjustedLevels: isKnown ? levelFunctions.map((levelAt) => levelAt(z0)) : null,
    },
  };
}
