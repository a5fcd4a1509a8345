import { expInto, largest, meanOf } from "@is/math";
import type { Stratum } from "../statistics/statistic.js";
import { equalWeights } from "../statistics/strata.js";

/** One component of the mixture that resamples are drawn from. */
export type Part =
  | {
      readonly share: number;
      /** Each row's, normalised within its stratum. */
      readonly logProbabilities: Float64Array;
    }
  | {
      readonly share: number;
      /** Rows are picked in proportion to exp(tilt × the first of the design's sums): 0 is the ordinary bootstrap. */
      readonly tilt: number;
    };

/**
 * How a part picks rows. The log of a resample's probability under it, over its ordinary
 * probability, is `offset` + `slope` × the resample's total of `column`.
 */
export interface Law {
  /** Null for the ordinary bootstrap. */
  readonly column: Float64Array | null;
  readonly slope: number;
  readonly offset: number;
  readonly masses: () => Float64Array;
}

/** exp(slope × column), scaled to a peak of 1 in each stratum, and Σ size × log mean unscaled. */
function exponentiate(column: Float64Array, slope: number, strata: readonly Stratum[]) {
  const masses = new Float64Array(column.length);
  let logNormalizer = 0;
  for (const { start, size } of strata) {
    const own = masses.subarray(start, start + size);
    for (let i = 0; i < size; i++) own[i] = slope * column[start + i];
    const peak = largest(own);
    expInto(own, own, peak);
    logNormalizer += size * (peak + Math.log(meanOf(own)));
  }
  return { masses, logNormalizer };
}

/** Hesterberg (1988), (4.65), which is printed upside down: exp(tS) / (Σ exp(tUⱼ) / n)ⁿ. */
function exponentialLaw(column: Float64Array, slope: number, strata: readonly Stratum[]): Law {
  const offset = -exponentiate(column, slope, strata).logNormalizer;
  return { column, slope, offset, masses: () => exponentiate(column, slope, strata).masses };
}

/** Given probabilities are the tilt by 1 of their own logs, so every part has the same form. */
export function lawOf(part: Part, strata: readonly Stratum[], tilted: Float64Array): Law {
  if ("logProbabilities" in part) return exponentialLaw(part.logProbabilities, 1, strata);
  if (part.tilt !== 0) return exponentialLaw(tilted, part.tilt, strata);
  return { column: null, slope: 0, offset: 0, masses: () => equalWeights(strata) };
}
