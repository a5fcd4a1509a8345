import { estimateFrom, warned, type Estimate } from "@is/core";

/**
 * Even resampling can give nearly the same total in every population that was run, while a rare one
 * gains or loses a path. So the error is at least one path's share of the estimate.
 */
export function withResamplingError(sampled: Estimate): Estimate {
  const { log10, relativeError, diagnostics, gain } = sampled;
  if (log10 === null || relativeError === null || !diagnostics) return sampled;
  const least = 1 / diagnostics.effectiveHits;
  if (relativeError >= least) return sampled;
  const fit = { value: 1, stdError: least, logScale: log10 * Math.LN10 };
  const { stdError, interval } = estimateFrom(fit, [0, 1]);
  const lesserGain = gain && gain * (relativeError / least) ** 2;
  const widened = { ...sampled, stdError, interval, relativeError: least, gain: lesserGain };
  // The interval no longer rests on the populations' spread, so the shape of that is no fault.
  const standing = sampled.warnings.filter(({ code }) => code !== "skewed");
  return warned({ ...widened, verdict: "ok", warnings: [] }, ...standing);
}
