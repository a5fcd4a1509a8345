import { derive, estimateFrom, logNormalCdf, normalQuantile, type Estimate } from "@is/core";
import { normalQuantileOfLog } from "@is/math";

/** Φ(−β) / φ(β), which is −dβ / d log p. */
const millsRatio = (beta: number): number =>
  Math.sqrt(2 * Math.PI) * Math.exp(logNormalCdf(-beta) + (beta * beta) / 2);

/** The generalised reliability index, with the delta method's error and the probability's verdict. */
export function reliabilityIndex(probability: Estimate): Estimate {
  const { log10, relativeError, interval } = probability;
  const value = log10 === null ? Infinity : -normalQuantileOfLog(Math.min(0, log10 * Math.LN10));
  const stdError = relativeError === null ? null : relativeError * millsRatio(value);
  const ends = interval?.map((p) => -normalQuantile(p));
  return {
    ...derive(estimateFrom({ value, stdError }), [probability]),
    ...(ends?.every(Number.isFinite) && { interval: [ends[1], ends[0]] as const }),
    incidental: true,
  };
}
