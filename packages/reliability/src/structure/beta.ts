import { estimateFrom, logNormalCdf, normalQuantile, type Estimate } from "@is/core";
import { normalQuantileOfLog } from "@is/math";

/** Φ(−β) / φ(β), which is −dβ / d log p. */
const millsRatio = (beta: number): number =>
  Math.sqrt(2 * Math.PI) * Math.exp(logNormalCdf(-beta) + (beta * beta) / 2);

/** The generalised reliability index, with the delta method's error and the probability's verdict. */
export function reliabilityIndex({
  log10,
  relativeError,
  interval,
  verdict,
  warnings,
}: Estimate): Estimate {
  const value = log10 === null ? Infinity : -normalQuantileOfLog(Math.min(0, log10 * Math.LN10));
  const stdError = relativeError === null ? null : relativeError * millsRatio(value);
  const estimate = estimateFrom({ value, stdError });
  const ends = interval?.map((p) => -normalQuantile(p));
  return {
    ...estimate,
    ...(ends?.every(Number.isFinite) && { interval: [ends[1], ends[0]] as const }),
    ...(estimate.verdict === "ok" && { verdict, warnings }),
    incidental: true,
  };
}
