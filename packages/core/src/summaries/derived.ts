import type { Estimate } from "../contracts/estimate.js";
import { tailLength } from "../diagnostics/pareto.js";
import { InputError } from "@is/math";
import { estimateOutput } from "../by-name/estimate-output.js";
import { outputIndex } from "../estimators/estimate-mean.js";
import { finite } from "../numbers.js";
import { TallyBuilder } from "../tally/builder.js";
import { requireDraws } from "../tally/draws.js";
import { maxWeightOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";

/** The index of an output whose draws were kept. */
export function keptOutput(tally: Tally, output: string | number): number {
  requireDraws(tally);
  return outputIndex(tally, output);
}

export function requireFinite(value: number, name: string): void {
  if (!Number.isFinite(value)) throw new InputError(`Give a finite number; got ${value}.`, [name]);
}

/** The estimator whose weights `SortedDraws` holds. */
export function tailEstimator({ layout }: Tally): string {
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

/** The estimate with a larger standard error, and its interval stretched to match. */
export function widened(estimate: Estimate, stdError: number): Estimate {
  const { value, interval, stdError: before } = estimate;
  if (value === null || !interval || before === null || !(stdError > before)) return estimate;
  const reach = Math.max(value - interval[0], interval[1] - value);
  const halfWidth = stdError * Math.max(1.96, before > 0 ? reach / before : 0);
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
  { estimator = "auto", range }: { estimator?: string; range?: readonly [number, number] } = {},
): Estimate {
  const { name, weight = 0, scenario } = tally.layout.outputs[output];
  const atZero = tally.layout.normalization === "partial" ? f(0) : 0;
  const outputs = [
    { name, scenario, range: range && ([range[0] - atZero, range[1] - atZero] as const) },
  ];
  const maxWeight = maxWeightOf(tally.layout, output);
  const layout = { ...tally.layout, outputs, maxWeight, keepDraws: false };
  const builder = new TallyBuilder(layout, tailLength(tally.count) + 1);
  const room = new Float64Array(tally.draws.reduce((most, { size }) => Math.max(most, size), 0));
  for (const batch of tally.draws) {
    const { size, stratum } = batch;
    const logWeights = batch.logWeights[weight];
    const values = batch.outputs[output];
    const terms = room.subarray(0, size);
    for (let i = 0; i < size; i++) terms[i] = logWeights[i] > -Infinity ? f(values[i]) - atZero : 0;
    builder.add({ size, stratum, logWeights: [logWeights], outputs: [terms] });
  }
  const estimate = estimateOutput(builder.take(), 0, { estimator });
  return atZero === 0 ? estimate : affine(estimate, 1, atZero);
}
