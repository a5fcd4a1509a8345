import { drawsOf, tallyDraws, warned, type Estimate, type Tally } from "@is/core";
import { warning } from "../warnings.js";
import { selfNormalised, shown } from "./estimates.js";
import { REMAINDER, UNDEFINED, VALUE } from "./sampler.js";

/** The resamples on which the statistic had no finite value. */
export interface Undefined {
  readonly count: number;
  /** Their estimated share of ordinary resamples. */
  readonly probability: number;
}

export function countUndefined(tally: Tally): Undefined {
  const marks = drawsOf(tally, UNDEFINED).values;
  if (!marks.includes(1)) return { count: 0, probability: 0 };
  return { count: marks.reduce((a, b) => a + b), probability: selfNormalised(tally).mean(marks) };
}

/** The tally of the other resamples, which estimates the distribution given a defined statistic. */
export function definedOnly(tally: Tally): Tally {
  const marks = drawsOf(tally, UNDEFINED).values;
  const kept = (column: Float64Array): Float64Array => column.filter((_, i) => marks[i] === 0);
  const { logWeights, values, mass } = drawsOf(tally, VALUE);
  return tallyDraws({
    logWeights: kept(logWeights.map((log, i) => log + Math.log(mass[i] * tally.count))),
    outputs: { statistic: kept(values), remainder: kept(drawsOf(tally, REMAINDER).values) },
  });
}

/** Says what was left out. Once that outweighs a tail, it could have put an end anywhere. */
export function withUndefined(
  estimate: Estimate,
  { count, probability }: Undefined,
  level: number,
): Estimate {
  if (count === 0) return estimate;
  const severity = probability < (1 - level) / 2 ? "caution" : "unreliable";
  const message =
    `The statistic is undefined on ${count} of the resamples, which stand for ` +
    `${shown(100 * probability, 2)}% of all. This figure describes the rest. ` +
    "Use more rows, or a statistic that is defined on any resample.";
  return warned(estimate, warning("undefined-resamples", severity, message));
}
