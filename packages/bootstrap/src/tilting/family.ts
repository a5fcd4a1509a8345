import { largest, logSumExp, scaleBy } from "@is/math";
import type { Linear } from "../intervals/linear.js";
import type { Statistic, Stratum } from "../statistics/statistic.js";

export type TiltingFamily = "exponential" | "maximum-likelihood";

/**
 * Searches run over a position, asinh(tilt): even in the tilt near 0 and in its log far out.
 * These limits are tilts of about ±10¹⁰ standard errors.
 */
export const POSITIONS = [-24, 24] as const;

/** Scores below this make a total so nearly normal that the pilot tilt is close to the root. */
const SMALL_SCORE = 0.1;

/** The distributions on the rows that one family reaches, indexed by a tilt. */
export class Tilts {
  /** Each row's influence, scaled so that a plain resample's total has mean 0 and variance 1. */
  readonly scores: Float64Array;
  /** The statistic's standard error by the delta method; 0 if no row has influence. */
  readonly spread: number;
  /** Reused by every call, as a search would otherwise leave a column of garbage at each step. */
  private readonly scratch: Float64Array;

  constructor(
    readonly statistic: Statistic,
    { scores, unit }: Linear,
    readonly family: TiltingFamily,
  ) {
    this.spread = unit;
    this.scores = scores;
    this.scratch = new Float64Array(scores.length);
  }

  /** Whether the statistic is smooth, and no row has much influence on it. */
  get isNearlyNormal(): boolean {
    return this.statistic.isSmooth && this.scores.every((u) => Math.abs(u) < SMALL_SCORE);
  }

  /** Whether a resample's total score all but decides its side of the data's statistic. */
  get isStraight(): boolean {
    return this.statistic.ofMeans?.columns.length === 1 || this.isNearlyNormal;
  }

  /** Each row's log of tilted over equal probability. The result is good until the next call. */
  logRatios(tilt: number): Float64Array {
    const { scores, scratch } = this;
    for (let j = 0; j < scores.length; j++) scratch[j] = tilt * scores[j];
    if (this.family === "exponential") normalise(scratch, this.statistic.strata);
    else {
      const strata = this.statistic.strata.map((stratum) => rowsOf(scratch, stratum));
      const factor = damping(strata);
      scaleBy(scratch, factor);
      strata.forEach(likelihoodRatios);
    }
    return scratch;
  }

  /** The statistic of the tilted distribution: ξ(t) of Hesterberg (4.62). */
  valueAt(tilt: number): number {
    const weights = this.logRatios(tilt);
    for (let j = 0; j < weights.length; j++) weights[j] = Math.exp(weights[j]);
    return this.statistic.evaluate(weights);
  }

  /** The log of the denominator of an exponential tilt's weight, exp(t S) / Π (mean exp(t u))ⁿ. */
  cumulant(tilt: number): number {
    const { scores, scratch } = this;
    for (let j = 0; j < scores.length; j++) scratch[j] = tilt * scores[j];
    return normalise(scratch, this.statistic.strata);
  }
}

function rowsOf(column: Float64Array, { start, size }: Stratum): Float64Array {
  return column.subarray(start, start + size);
}

/** Shifts logs so that their exponentials average 1 in each stratum. Returns the total shift. */
export function normalise(logs: Float64Array, strata: readonly Stratum[]): number {
  let total = 0;
  for (const stratum of strata) {
    const rows = rowsOf(logs, stratum);
    const shift = logSumExp(rows) - Math.log(rows.length);
    for (let j = 0; j < rows.length; j++) rows[j] -= shift;
    total += rows.length * shift;
  }
  return total;
}

/**
 * The multiplier t of maximum likelihood, over the tilt k that indexes it. Once t·u nears 1 for an
 * outlier, the whole family crowds into a sliver of t. It is smooth in k, for which the stratum of
 * the greatest k·u has probabilities ∝ 1 / (1 + max(k·u) − k·u).
 */
function damping(strata: readonly Float64Array[]): number {
  const peaks = strata.map(largest);
  const peak = largest(peaks);
  const rows = strata[peaks.indexOf(peak)];
  let sum = 0;
  for (let j = 0; j < rows.length; j++) sum += 1 / (1 + (peak - rows[j]));
  return sum / rows.length;
}

/**
 * Turns t·u into −log(λ − t·u), with λ such that the ratios average 1. These maximise the likelihood
 * for a given linear approximation. Each stratum has its own λ, and no tilt meets a pole.
 */
function likelihoodRatios(rows: Float64Array): void {
  const peak = largest(rows);
  // The harmonic mean of λ − t·u is concave in λ, so Newton's steps rise to the root from below.
  let gap = Math.max(1 / rows.length, 1 - peak);
  for (let step = 0; step < 100; step++) {
    let [sum, squares] = [0, 0];
    for (let j = 0; j < rows.length; j++) {
      const ratio = 1 / (gap + (peak - rows[j]));
      sum += ratio;
      squares += ratio * ratio;
    }
    const rise = ((sum / rows.length - 1) * sum) / squares;
    gap += rise;
    if (rise < 1e-10 * gap) break;
  }
  for (let j = 0; j < rows.length; j++) rows[j] = -Math.log(gap + (peak - rows[j]));
}
