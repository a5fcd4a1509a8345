import { weightDiagnostics } from "@is/core";
import { allowance } from "../proposal/fit.js";
import { brief } from "../proposal/report.js";
import type { Finding } from "./report.js";
import type { Trial } from "./trial.js";

const ROUNDING = 1e-9;

/**
 * Normalised weights have mean 1 if the draws follow the density that the weights assume.
 * A weight in [0, M] with mean 1 has variance at most M − 1, so Bernstein's inequality bounds the
 * sum's deviation at any sample size. Unbounded weights allow no such test.
 */
export function checkMeanWeight(trials: readonly Trial[], falseAlarmRate: number): Finding[] {
  let [count, excess, variance, bound] = [0, 0, 0, 0];
  for (const { tally } of trials) {
    if (!tally) continue;
    const { normalization, maxWeight = Infinity, blockSize = 1 } = tally.layout;
    if (normalization !== "normalized" || maxWeight === Infinity) continue;
    const observations = tally.count / blockSize;
    count += observations;
    excess += observations * ((weightDiagnostics(tally).meanWeight ?? 0) - 1);
    variance += observations * Math.max(0, maxWeight - 1);
    bound = Math.max(bound, maxWeight);
  }
  const allowed = allowance(variance, Math.log(2 / falseAlarmRate), bound) + ROUNDING * count;
  if (Math.abs(excess) <= allowed) return [];
  const message =
    `The mean weight is ${brief(1 + excess / count)}, and should be within ${brief(allowed / count)} of 1. ` +
    "The draws do not follow the density in the weights, or the sampler is not normalized.";
  return [{ check: "density", message }];
}
