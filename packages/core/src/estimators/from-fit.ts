import { clamp, normalQuantile, studentQuantile } from "@is/math";
import type { Estimate } from "../contracts/estimate.js";
import type { Fit } from "../contracts/estimator.js";
import { withinRange } from "../diagnostics/range.js";
import { finite } from "../numbers.js";
import { flagged, type Code } from "../warnings.js";

/** An estimate that says only that there is none. */
export const NO_ESTIMATE: Estimate = {
  value: null,
  log10: null,
  stdError: null,
  relativeError: null,
  interval: null,
  verdict: "unreliable",
  warnings: [],
};

/** No estimate, and a warning that says why. */
export const noEstimate = (code: Code, message: string): Estimate =>
  flagged(NO_ESTIMATE, code, "unreliable", message);

/** A value in units of exp(logScale), with no error bar. */
export const bareEstimate = (value: number, logScale = 0): Estimate => ({
  ...NO_ESTIMATE,
  value: finite(unscaled(value, logScale)),
  log10: finite(Math.log10(Math.abs(value)) + logScale / Math.LN10),
});

/** x · exp(logScale), without overflow on the way. */
export function unscaled(x: number, logScale: number): number {
  if (Math.abs(logScale) < 700) return x * Math.exp(logScale);
  return Math.sign(x) * Math.exp(Math.log(Math.abs(x)) + logScale);
}

/** The half-width of a 95% interval, in standard errors. */
export function criticalValue(freedom: number): number {
  if (freedom < 1000) return studentQuantile(0.975, freedom);
  // Fisher's expansion, which is good to 1e-8 from here on.
  const z = normalQuantile(0.975);
  return (
    z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2)
  );
}

/**
 * Dresses a value and its error as an estimate, with the value and its t interval kept in `range`. Nothing is
 * checked but that the error is known: add what else you know with `warned`.
 */
export function estimateFrom(
  fit: Fit,
  range: readonly [number, number] = [-Infinity, Infinity],
): Estimate {
  const { value, logScale = 0, degreesOfFreedom = Infinity } = fit;
  if (!Number.isFinite(value))
    return noEstimate(
      "no-value",
      `The estimate came out as ${value}. Check the input, or use more samples.`,
    );
  const point = bareEstimate(value, logScale);
  if (fit.stdError === null || !Number.isFinite(fit.stdError))
    return flagged(
      withinRange(point, range),
      "no-error-bar",
      "unreliable",
      "There are too few draws to measure the error. Use more samples.",
    );
  const halfWidth = criticalValue(degreesOfFreedom) * fit.stdError;
  const [low, high] = [value - halfWidth, value + halfWidth].map((end) =>
    clamp(unscaled(end, logScale), ...range),
  );
  const estimate: Estimate = {
    ...point,
    stdError: finite(unscaled(fit.stdError, logScale)),
    relativeError: finite(fit.stdError / Math.abs(value)),
    interval: Number.isFinite(high - low) ? [low, high] : null,
    verdict: "ok",
  };
  return withinRange(estimate, range);
}
