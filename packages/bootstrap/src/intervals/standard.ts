import { derive, drawsOf, estimateFrom, NO_ESTIMATE, type Estimate, type Tally } from "@is/core";
import { errorFrom, selfNormalised } from "./estimates.js";
import type { Ends } from "./percentile.js";
import { nominalScores, type IntervalPlan } from "./plan.js";
import { VALUE } from "./sampler.js";

export interface Moments {
  readonly bias: Estimate;
  readonly standardError: Estimate;
  /** The output whose mean gave the bias. */
  readonly biasOutput: number;
}

/** statistic ± z × standard error, less the bias if it is to be corrected (Hesterberg §1.3). */
export function standardEnds(plan: IntervalPlan, tally: Tally, moments: Moments): Ends {
  const isCorrected = plan.method === "corrected-standard";
  const sources = isCorrected ? [moments.standardError, moments.bias] : [moments.standardError];
  const spread = moments.standardError.value;
  const bias = isCorrected ? moments.bias.value : 0;
  const inherit = (end: Estimate): Estimate => derive(end, sources);
  if (!spread || bias === null) return { ends: [inherit(NO_ESTIMATE), inherit(NO_ESTIMATE)] };

  const { weights, mean } = selfNormalised(tally);
  const { values } = drawsOf(tally, VALUE);
  const biases = drawsOf(tally, moments.biasOutput).values;
  const [centre, meanBias] = [mean(values), mean(biases)];
  const ends = nominalScores(plan.level).map((z) => {
    const influence = values.map((value, i) => {
      const onSpread = (spread * (((value - centre) / spread) ** 2 - 1)) / 2;
      return weights[i] * (z * onSpread - (isCorrected ? biases[i] - meanBias : 0));
    });
    // A statistic with two values has squares that barely vary, and an error of the second order.
    const floor = (Math.abs(z) * spread) / tally.count;
    const stdError = Math.max(floor, errorFrom(tally, influence));
    const value = plan.observed - bias + z * spread;
    return inherit(estimateFrom({ value, stdError, degreesOfFreedom: tally.count - 1 }));
  });
  return { ends };
}
