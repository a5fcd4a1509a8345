import {
  drawsOf,
  estimateOutput,
  NO_ESTIMATE,
  tallyDraws,
  warned,
  type Estimate,
  type Tally,
} from "@is/core";
import { weightedSd } from "@is/core/summaries";
import { warning } from "../warnings.js";
import { exact, shown, type Findings } from "./estimates.js";
import { percentileEnds } from "./percentile.js";
import type { IntervalPlan } from "./plan.js";
import { REMAINDER, VALUE } from "./sampler.js";
import { standardEnds, type Moments } from "./standard.js";
import { countUndefined, definedOnly, withUndefined } from "./undefined.js";

/** Resamples of the same rows in another order may differ by this share of the statistic. */
const ROUNDING = 16 * Number.EPSILON;

/** A remainder below this share of the spread is rounding in a long sum, and no bias. */
const NEGLIGIBLE = 1e-9;

function degenerate(end: Estimate, evidence: string): Estimate {
  const message =
    `${evidence}, so the confidence interval has no width. That reflects ties in the data, ` +
    "and not certainty. Use more rows, or values that are less rounded.";
  return warned(end, warning("degenerate", "unreliable", message));
}

function isAllNear(tally: Tally, output: number, centre: number, slack: number): boolean {
  return drawsOf(tally, output).values.every((value) => Math.abs(value - centre) <= slack);
}

function momentsOf(plan: IntervalPlan, tally: Tally, rounding: number, isWhole: boolean): Moments {
  const standardError = weightedSd(tally, VALUE);
  if (isWhole) {
    const isLinear = isAllNear(tally, REMAINDER, 0, rounding + NEGLIGIBLE * plan.unit);
    const bias = isLinear ? exact(0) : estimateOutput(tally, REMAINDER);
    return { standardError, bias, biasOutput: REMAINDER };
  }
  // With resamples left out, the linear approximation's mean is no longer known to be 0.
  const { values, logWeights } = drawsOf(tally, VALUE);
  const outputs = { bias: values.map((value) => value - plan.observed) };
  const bias = estimateOutput(tallyDraws({ logWeights, outputs }), 0);
  return { standardError, bias, biasOutput: VALUE };
}

function findings(plan: IntervalPlan, tally: Tally, isWhole: boolean): Omit<Findings, "notes"> {
  const { observed, method } = plan;
  const rounding = ROUNDING * (Math.abs(observed) + plan.unit);
  if (isAllNear(tally, VALUE, observed, rounding)) {
    const end = degenerate(exact(observed), `Every resample gave ${observed}`);
    return { estimates: { lower: end, upper: end, bias: exact(0), standardError: exact(0) } };
  }
  const moments = momentsOf(plan, tally, rounding, isWhole);
  const { ends, details } =
    method === "standard" || method === "corrected-standard"
      ? standardEnds(plan, tally, moments)
      : percentileEnds(plan, tally, rounding);
  const isPoint = ends[0].value !== null && ends[0].value === ends[1].value;
  const [lower, upper] = ends.map((end) =>
    isPoint ? degenerate(end, `Most resamples gave ${end.value}`) : end,
  );
  const { bias, standardError } = moments;
  return { estimates: { lower, upper, bias, standardError }, details };
}

/** The ends of the interval, the bias and the standard error, each with its simulation error. */
export function summariseInterval(plan: IntervalPlan, tally: Tally): Findings {
  const left = countUndefined(tally);
  const isWhole = left.count === 0;
  const found =
    tally.count - left.count < 2
      ? undefined
      : findings(plan, isWhole ? tally : definedOnly(tally), isWhole);
  const judged = (name: string): Estimate =>
    withUndefined(found?.estimates[name] ?? NO_ESTIMATE, left, plan.level);
  const notes = [];
  if (plan.fallback && found?.details)
    notes.push(`${plan.fallback}, so the bias constant falls back on the simulated one.`);
  if (!isWhole)
    notes.push(
      `${left.count} of ${tally.count} resamples were undefined and are left out ` +
        `(${shown(100 * left.probability, 2)}% of the bootstrap distribution).`,
    );
  return {
    estimates: {
      lower: judged("lower"),
      upper: judged("upper"),
      bias: { ...judged("bias"), incidental: true },
      standardError: { ...judged("standardError"), incidental: true },
    },
    details: { ...found?.details, undefinedResamples: left.count },
    notes,
  };
}
