import { clamp, InputError } from "@is/math";
import type { Estimate } from "../contracts/estimate.js";
import type { Estimator, Fit } from "../contracts/estimator.js";
import { shown } from "../diagnostics/verdict.js";
import { unknownName } from "../suggest.js";
import type { Tally } from "../tally/tally.js";
import { flagged } from "../warnings.js";
import { bcaInterval } from "./bca.js";
import { criticalValue, estimateFrom, unscaled } from "./from-fit.js";
import { ratio } from "./linear.js";
import { Stratified } from "./stratified.js";

/** The kinds of 95% interval. All but `skew` are from Hesterberg (1988), §2.6. */
export const intervalKinds = [
  "t",
  "normal",
  "johnson",
  "mean-weight",
  "johnson-mean-weight",
  "bca",
  "skew",
] as const;

export type IntervalKind = (typeof intervalKinds)[number];

/** With fewer degrees of freedom, a normal interval covers less than 94% of the time. */
const NORMAL_FREEDOM = 30;

/** Throws unless this kind of interval exists, and makes sense for the tally's weights. */
export function checkInterval(kind: IntervalKind, { layout }: Tally): void {
  if (!intervalKinds.includes(kind))
    throw unknownName("interval", kind, intervalKinds, ["interval"]);
  if (kind.endsWith("mean-weight") && layout.normalization === "partial")
    throw new InputError(
      `The ${kind} interval is not valid here, because the proposal covers only part of the ` +
        "target, so the mean weight need not be 1. Use t or johnson.",
      ["interval"],
    );
}

/**
 * The Cornish–Fisher shift of a studentised estimate. Equation 2.64 prints it without the factor
 * 1 + 2t², and then it barely helps. The ratio's error moves with its estimate, which turns the
 * usual −bias into t² × bias. The shift never takes the interval off the estimate.
 */
function johnsonShift(fit: Fit, stdError: number, estimator: Estimator): number {
  const { skewness = 0, bias = 0, degreesOfFreedom = Infinity } = fit;
  const t = criticalValue(degreesOfFreedom);
  const shift =
    (skewness * stdError * (1 + 2 * t * t)) / 6 + (estimator === ratio ? t * t : -1) * bias;
  return clamp(shift, -t * stdError, t * stdError);
}

/**
 * The t interval, with the end on the side of the skew moved out by twice Johnson's shift. A sample
 * that falls short of a long tail also understates its skew, so the shift alone is too little.
 */
function skewInterval(
  [low, high]: readonly [number, number],
  { value, logScale = 0, skewness = 0, degreesOfFreedom = Infinity }: Fit,
  stdError: number,
  range: readonly [number, number] = [-Infinity, Infinity],
): [number, number] {
  const t = criticalValue(degreesOfFreedom);
  const reach = Math.sign(skewness) * t + clamp((skewness * (1 + 2 * t * t)) / 3, -t, t);
  const end = clamp(unscaled(value + reach * stdError, logScale), ...range);
  return Number.isFinite(end) ? [Math.min(low, end), Math.max(high, end)] : [low, high];
}

const isSelfNormalized = ({ accepts, usesAllWeights }: Estimator): boolean =>
  accepts.includes("unnormalized") && usesAllWeights;

/**
 * Equation 2.65's divisor. It only widens here, as one huge weight is no reason for confidence.
 * A self-normalised estimate's error is divided by the mean weight already.
 */
function meanWeightDivisor(tally: Tally, output: number, estimator: Estimator): number {
  if (isSelfNormalized(estimator)) return 1;
  if (tally.layout.normalization !== "normalized") return 1;
  const { meanWeight, weightScale } = new Stratified(tally, output);
  return Math.min(1, meanWeight * Math.exp(weightScale));
}

interface Fitted {
  readonly tally: Tally;
  readonly output: number;
  readonly estimator: Estimator;
  readonly fit: Fit;
}

/** A fit as an estimate, with the chosen kind of interval. */
export function withInterval(
  kind: IntervalKind,
  { tally, output, estimator, fit }: Fitted,
): Estimate {
  const { range } = tally.layout.outputs[output];
  const estimate = estimateFrom(fit, range);
  const { value, stdError, degreesOfFreedom = Infinity } = fit;
  if (kind === "t" || stdError === null || estimate.interval === null) return estimate;
  if (kind === "skew")
    return { ...estimate, interval: skewInterval(estimate.interval, fit, stdError, range) };
  if (kind === "bca" && stdError > 0) {
    const isRatio = isSelfNormalized(estimator) || tally.layout.normalization === "unnormalized";
    const [low, high] = bcaInterval(tally, output, { ...fit, stdError }, isRatio).map((end) =>
      range ? clamp(end, ...range) : end,
    );
    return { ...estimate, interval: Number.isFinite(high - low) ? [low, high] : null };
  }
  const shift = kind.startsWith("johnson") ? johnsonShift(fit, stdError, estimator) : 0;
  const divisor = kind.endsWith("mean-weight") ? meanWeightDivisor(tally, output, estimator) : 1;
  const { interval } = estimateFrom(
    {
      value: value + shift,
      stdError: stdError / divisor,
      logScale: fit.logScale,
      degreesOfFreedom: kind === "normal" ? Infinity : degreesOfFreedom,
    },
    range,
  );
  if (kind !== "normal" || degreesOfFreedom >= NORMAL_FREEDOM) return { ...estimate, interval };
  return flagged(
    { ...estimate, interval },
    "narrow-interval",
    "caution",
    `The error has ${shown(degreesOfFreedom)} degrees of freedom, and a normal interval needs ` +
      `${NORMAL_FREEDOM}. Use the t interval.`,
  );
}
