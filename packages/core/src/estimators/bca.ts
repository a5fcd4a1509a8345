import { clamp } from "@is/math";
import type { Fit } from "../contracts/estimator.js";
import { pooled } from "../diagnostics/weights.js";
import type { Tally } from "../tally/tally.js";
import { criticalValue, unscaled } from "./from-fit.js";
import { ratio } from "./linear.js";

/** The greatest acceleration that Hesterberg's (4.20) can give: one draw holds all the variance. */
const MOST_ACCELERATION = 1 / 6;

/**
 * The ends of the bootstrap BCa interval (Hesterberg 1988, §2.6), in standard errors from the
 * estimate. The acceleration is (4.20) and the bias constant (4.22). In place of resampling, the
 * draws are tilted along their influence values by w / (1 − aw)², which agrees with (4.13) to
 * second order. A ratio moves by λ / (1 − cλ) under a tilt λ, where c is its `curvature`.
 */
function standardEnds(fit: Fit, stdError: number, curvature: number): number[] {
  const { skewness = 0, bias = curvature * stdError, degreesOfFreedom = Infinity } = fit;
  const t = criticalValue(degreesOfFreedom);
  const acceleration = clamp(skewness / 6, -MOST_ACCELERATION, MOST_ACCELERATION);
  // Within ±t, the interval holds the estimate.
  const biasConstant = clamp(acceleration + curvature - bias / stdError, -t, t);
  return [biasConstant - t, biasConstant + t].map((w) => {
    const tilt = w / Math.max(0, 1 - acceleration * w) ** 2;
    return Math.sign(w) / Math.max(0, 1 / Math.abs(tilt) - Math.sign(w) * curvature);
  });
}

/** The BCa interval of a fit. An end that the draws cannot bound is infinite. */
export function bcaInterval(
  tally: Tally,
  output: number,
  fit: Fit & { readonly stdError: number },
  isSelfNormalized: boolean,
): number[] {
  const { value, stdError, logScale = 0 } = fit;
  const ends = (curvature: number): number[] =>
    standardEnds(fit, stdError, curvature).map((end) => unscaled(value + end * stdError, logScale));
  // A fit with no skewness has only rounding for its error, or does not know its shape.
  if (!isSelfNormalized || fit.skewness === undefined) return ends(0);
  // A ratio's curvature along its influence values is its bias, in standard errors.
  const plain = ratio.fit(tally, output);
  const curvature = plain.stdError ? (plain.bias ?? 0) / plain.stdError : 0;
  // No resample's weighted mean lies beyond the outputs that were drawn.
  const { least, most } = pooled(tally, output);
  const estimate = unscaled(value, logScale);
  return ends(curvature).map((end) =>
    clamp(end, Math.min(least, estimate), Math.max(most, estimate)),
  );
}
