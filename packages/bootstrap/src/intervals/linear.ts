import type { Influence, Statistic, Stratum } from "../statistics/statistic.js";

/** A statistic's linear approximation: a resample gives observed + unit × Σ score of its picks. */
export interface Linear {
  /** Of mean 0 in each stratum. Their squares sum to 1, unless `unit` is 0. */
  readonly scores: Float64Array;
  /** The approximation's standard deviation. It is 0 when no row has any influence. */
  readonly unit: number;
}

export function linearPart({ strata }: Statistic, { values }: Influence): Linear {
  const scores = new Float64Array(values.length);
  let largest = 0;
  for (const { start, size } of strata)
    for (let i = start; i < start + size; i++) {
      scores[i] = values[i] / size;
      largest = Math.max(largest, Math.abs(scores[i]));
    }
  if (!(largest > 0 && largest < Infinity)) return { scores: scores.fill(0), unit: 0 };
  let squares = 0;
  for (let i = 0; i < scores.length; i++) squares += (scores[i] / largest) ** 2;
  const unit = largest * Math.sqrt(squares);
  for (let i = 0; i < scores.length; i++) scores[i] /= unit;
  return { scores, unit };
}

/** Hesterberg (4.20): a sixth of the linear approximation's skewness. */
export function accelerationOf({ scores }: Linear): number {
  let cubes = 0;
  for (let i = 0; i < scores.length; i++) cubes += scores[i] * scores[i] * scores[i];
  return cubes / 6;
}

/** The Kullback–Leibler divergence of a tilted resample from an ordinary one. */
function divergence(strata: readonly Stratum[], scores: Float64Array, tilt: number): number {
  let total = 0;
  for (const { start, size } of strata) {
    let peak = -Infinity;
    for (let i = start; i < start + size; i++) peak = Math.max(peak, tilt * scores[i]);
    let mass = 0;
    let moment = 0;
    for (let i = start; i < start + size; i++) {
      const exponent = tilt * scores[i] - peak;
      const term = Math.exp(exponent);
      mass += term;
      moment += term * exponent;
    }
    total += size * (moment / mass - Math.log(mass / size));
  }
  return total;
}

/** A tiny sample may have no tail as rare as is asked for, and the tilt would grow for ever. */
const MOST_STRETCH = 8;
const MOST_ROUNDS = 12;
const CLOSE_ENOUGH = 0.02;

/**
 * The tilt (4.28) that centres resamples on the quantile with normal score `z`. Johns's rule (4.29)
 * takes the statistic to be normal, and overshoots the short tail of skewed data. This one solves
 * √(2 × divergence) = |z|, the saddlepoint form of the same rule, and needs no pilot either.
 */
export function tiltToward(strata: readonly Stratum[], { scores }: Linear, z: number): number {
  let stretch = 1;
  for (let round = 0; round < MOST_ROUNDS && stretch < MOST_STRETCH; round++) {
    const shortfall = Math.abs(z) / Math.sqrt(2 * divergence(strata, scores, stretch * z));
    if (!Number.isFinite(shortfall) || Math.abs(shortfall - 1) < CLOSE_ENOUGH) break;
    // Damped, since toward an outlier the divergence grows far faster than the tilt's square.
    stretch = Math.min(MOST_STRETCH, stretch * shortfall ** 0.6);
  }
  return stretch * z;
}
