import { drawsOf, estimateFrom, samplingError, type Estimate, type Tally } from "@is/core";

export const NORMAL_975 = 1.959963984540054;

/** A result's `details`. Those that may be absent belong to some methods only. */
export interface IntervalDetails {
  readonly level: number;
  readonly rows: number;
  readonly dropped: number;
  /** How the influence values were found. */
  readonly influence: string;
  readonly undefinedResamples?: number;
  readonly acceleration?: number;
  readonly biasConstant?: number | null;
  readonly biasConstantSource?: "analytic" | "simulated";
  readonly adjustedLevels?: readonly number[] | null;
  readonly family?: "exponential" | "maximum-likelihood";
}

/** What a method makes of its resamples. */
export interface Findings {
  readonly estimates: Readonly<Record<string, Estimate>>;
  readonly details?: Partial<IntervalDetails>;
  readonly notes: readonly string[];
}

/** A number that owes nothing to simulation. */
export const exact = (value: number): Estimate => estimateFrom({ value, stdError: 0 });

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
