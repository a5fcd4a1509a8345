import { drawsOf, samplingError, type Estimate, type Tally } from "@is/core";

export const NORMAL_975 = 1.959963984540054;

export const NO_VALUE: Estimate = {
  value: null,
  log10: null,
  stdError: null,
  relativeError: null,
  interval: null,
  verdict: "unreliable",
  warnings: [],
};

/** A number that owes nothing to simulation. */
export function exact(value: number): Estimate {
  return {
    value,
    log10: value === 0 ? null : Math.log10(Math.abs(value)),
    stdError: 0,
    relativeError: value === 0 ? null : 0,
    interval: [value, value],
    verdict: "ok",
    warnings: [],
  };
}

/** Each draw's weight over the mean weight, and the mean of a term under those weights. */
export function selfNormalised(tally: Tally): {
  weights: Float64Array;
  mean: (terms: Float64Array) => number;
} {
  const { logWeights, mass } = drawsOf(tally, 0);
  const raw = logWeights.map(Math.exp);
  const total = raw.reduce((sum, weight, i) => sum + weight * mass[i], 0);
  const weights = raw.map((weight) => weight / total);
  const mean = (terms: Float64Array): number =>
    terms.reduce((sum, term, i) => sum + term * weights[i] * mass[i], 0);
  return { weights, mean };
}

/** The standard error of an estimate with these influence values; infinite if it is not known. */
export function errorFrom(tally: Tally, influence: Float64Array): number {
  return samplingError(tally, influence).stdError ?? Infinity;
}

/** A number for a message. */
export function shown(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)));
}
