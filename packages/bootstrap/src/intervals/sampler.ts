import type { Sampler } from "@is/core";
import { resampler } from "../resampling/resampler.js";
import type { Statistic } from "../statistics/statistic.js";
import type { Linear } from "./linear.js";
import type { IntervalPlan } from "./plan.js";
import { partOf } from "./splits.js";

/** The sampler's outputs, by index. */
export const VALUE = 0;
export const REMAINDER = 1;
export const UNDEFINED = 2;

/**
 * Johns's importance resampling. Beside its statistic, a resample gives what the linear
 * approximation leaves over: the approximation's mean is known, so that remainder's is the bias.
 */
export function intervalSampler(
  statistic: Statistic,
  { scores }: Linear,
  { parts, observed, unit }: IntervalPlan,
): Sampler {
  const ways = parts.map(({ share, tilt, split }) =>
    split ? partOf(statistic.orderStatistic!, share, split) : { share, tilt },
  );
  const { draw, ...layout } = resampler(statistic, { parts: ways, sums: [scores] });
  return {
    ...layout,
    outputs: [{ name: "statistic" }, { name: "\0remainder" }, { name: "undefined", range: [0, 1] }],
    sample(rng, { size, stratum, logWeights, outputs: [values, remainders, isUndefined] }) {
      draw(rng, stratum, logWeights[0], values, [remainders]);
      for (let i = 0; i < size; i++) {
        // A tally takes only numbers, so an undefined resample is marked and given a stand-in.
        isUndefined[i] = Number.isFinite(values[i]) ? 0 : 1;
        if (isUndefined[i] === 1) values[i] = observed;
        remainders[i] = values[i] - observed - unit * remainders[i];
      }
    },
  };
}
