import { estimateFrom, logNormalCdf, normalQuantile, type Estimate } from "@is/core";

/** Φ(−β) / φ(β), which is −dβ / d log p. */
const millsRatio = (beta: number): number =>
  Math.sqrt(2 * Math.PI) * Math.exp(logNormalCdf(-beta) + (beta * beta) / 2);

/** −Φ⁻¹(p), by Newton's method where p underflows. */
function indexAt(logProbability: number): number {
  if (logProbability > -700) return -normalQuantile(Math.min(1, Math.exp(logProbability)));
  let beta = Math.sqrt(-2 * logProbability);
  for (let step = 0; step < 5; step++)
    beta += (logNormalCdf(-beta) - logProbability) * millsRatio(beta);
  return beta;
}

/** The generalised reliability index, with the delta method's error and the probability's verdict. */
export function reliabilityIndex({
  log10,
  relativeError,
  interval,
  verdict,
  warnings,
}: Estimate): Estimate {
  const value = log10 === null ? Infinity : indexAt(log10 * Math.LN10);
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
