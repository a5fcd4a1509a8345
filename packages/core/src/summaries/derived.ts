import { estimateOutput } from "../by-name/estimate-output.js";
import type { Estimate } from "../contracts/estimate.js";
import { tallyOfFunction } from "../estimators/about.js";
import { outputIndex } from "../estimators/estimate-mean.js";
import { finite } from "../numbers.js";
import { requireDraws } from "../tally/draws.js";
import type { Tally } from "../tally/tally.js";

/** The index of an output whose draws were kept. */
export function keptOutput(tally: Tally, output: string | number): number {
  requireDraws(tally);
  return outputIndex(tally, output);
}

/** The estimator whose weights `SortedDraws` holds. */
function tailEstimator({ layout }: Tally): "ratio" | "integration" {
  return layout.normalization === "unnormalized" ? "ratio" : "integration";
}

/** The estimate of shift + factor × the quantity, with the same verdict. */
export function affine(estimate: Estimate, factor: number, shift = 0): Estimate {
  const value = finite(shift + factor * (estimate.value ?? NaN));
  const stdError = finite(Math.abs(factor) * (estimate.stdError ?? NaN));
  const [a, b] = (estimate.interval ?? [NaN, NaN]).map((end) => shift + factor * end);
  const size = Math.abs(value ?? NaN);
  return {
    ...estimate,
    value,
    stdError,
    // Pure scaling goes by the fields that outlast underflow.
    log10: finite(
      shift === 0 ? (estimate.log10 ?? NaN) + Math.log10(Math.abs(factor)) : Math.log10(size),
    ),
    relativeError: shift === 0 ? estimate.relativeError : finite((stdError ?? NaN) / size),
    interval: Number.isFinite(a) && Number.isFinite(b) ? [Math.min(a, b), Math.max(a, b)] : null,
  };
}

/** How far an estimate's interval reaches from its value. */
export function reachOf({ value, interval }: Estimate): number {
  if (value === null || !interval) return Infinity;
  return Math.max(value - interval[0], interval[1] - value);
}

/** The estimate with a larger standard error, and its interval stretched to match. */
export function widened(estimate: Estimate, stdError: number): Estimate {
  const { value, interval, stdError: before } = estimate;
  if (value === null || !interval || before === null || !(stdError > before)) return estimate;
  const halfWidth = stdError * Math.max(1.96, before > 0 ? reachOf(estimate) / before : 0);
  return {
    ...estimate,
    stdError,
    relativeError: finite(stdError / Math.abs(value)),
    interval: [value - halfWidth, value + halfWidth],
    gain: estimate.gain && estimate.gain * (before / stdError) ** 2,
  };
}

/** The estimate with its value and interval kept within bounds that the truth obeys. */
export function clamped(estimate: Estimate, least: number, most = Infinity): Estimate {
  const clamp = (x: number): number => Math.min(most, Math.max(least, x));
  const { value, interval, stdError } = estimate;
  const cut: Estimate = {
    ...estimate,
    interval: interval && [clamp(interval[0]), clamp(interval[1])],
  };
  if (value === null || clamp(value) === value) return cut;
  const size = Math.abs(clamp(value));
  const relativeError = finite((stdError ?? NaN) / size);
  return { ...cut, value: clamp(value), log10: finite(Math.log10(size)), relativeError };
}

/**
 * The expectation of a function of one output, judged as any output is, under the tally's own
 * strata and blocks. Partial weights skip only draws of value 0, so they serve for f − f(0).
 */
export function meanOf(
  tally: Tally,
  output: number,
  f: (value: number) => number,
  estimator: "auto" | "ratio" | "integration" = tailEstimator(tally),
  range?: readonly [number, number],
): Estimate {
  const atZero = tally.layout.normalization === "partial" ? f(0) : 0;
  const terms = tallyOfFunction(tally, output, f, { less: atZero, range, keepDraws: false });
  const estimate = estimateOutput(terms, 0, { estimator });
  return atZero === 0 ? estimate : affine(estimate, 1, atZero);
}
