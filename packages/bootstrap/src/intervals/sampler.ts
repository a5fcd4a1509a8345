import type { Sampler } from "@is/core";
import { resampler } from "../resampling/index.js";
import type { Statistic } from "../statistics/statistic.js";
import type { Linear } from "./linear.js";
import type { IntervalPlan } from "./plan.js";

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
  const source = resampler(statistic, {
    parts: parts.map((part) =>
      part.tilt === 0 ? { share: part.share, logProbabilities: null } : part,
    ),
    sums: [scores],
  });
  return {
    outputs: [{ name: "statistic" }, { name: "\0remainder" }, { name: "undefined", range: [0, 1] }],
    normalization: "normalized",
    strata: source.strata,
    maxWeight: source.maxWeight,
    cost: source.cost,
    keepDraws: true,
    sample(rng, { size, stratum, logWeights, outputs: [values, remainders, isUndefined] }) {
      source.draw(rng, stratum, logWeights[0], values, [remainders]);
      for (let i = 0; i < size; i++) {
        // A tally takes only numbers, so an undefined resample is marked and given a stand-in.
        isUndefined[i] = Number.isFinite(values[i]) ? 0 : 1;
        if (isUndefined[i] === 1) values[i] = observed;
        remainders[i] = values[i] - observed - unit * remainders[i];
      }
    },
  };
}
