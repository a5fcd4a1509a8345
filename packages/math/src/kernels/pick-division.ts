import type { Rng } from "../random/rng.js";
import { firstPassing } from "../order.js";

/** With fewer rows, or a larger share left over, dividing the picks costs more than it saves. */
const FEWEST_ROWS = 64;
const MOST_EXCESS = 0.5;

/** Counts less likely than this share of the likeliest are beyond a uniform number's reach. */
const NEGLIGIBLE = 1e-20;

/** How a stratum's picks divide between an alias table and picks of equally likely rows. */
export interface PickDivision {
  /** The table's masses, or null if it is never used. */
  readonly masses: Float64Array | null;
  /** How many of one resample's picks come from the table. */
  readonly fromTable: (rng: Rng) => number;
}

/**
 * Draws a binomial count by inverting its distribution function, for a chance of at most a half.
 * `binomial` tabulates its far tails too, which is too slow to do for each stratum and law.
 */
function binomialCounts(trials: number, chance: number): (rng: Rng) => number {
  const odds = chance / (1 - chance);
  let least = Math.floor(trials * chance);
  let mass = 1;
  for (; least > 0 && mass > NEGLIGIBLE; least--) mass *= least / (odds * (trials - least + 1));
  const sums = [mass];
  for (let k = least; k < trials && (k < trials * chance || mass > NEGLIGIBLE); k++) {
    mass *= (odds * (trials - k)) / (k + 1);
    sums.push(sums[k - least] + mass);
  }
  return (rng) => {
    const target = rng.uniform() * sums[sums.length - 1];
    return least + firstPassing(sums.length - 1, (k) => sums[k] > target);
  };
}

/**
 * Masses are a mixture of their least, which all rows share, and the excess over it. A tilt of many
 * rows is mild, so few picks fall to the excess, and the rest need no table and are much faster.
 */
export function dividePicks(masses: Float64Array): PickDivision {
  const rows = masses.length;
  let least = Infinity;
  for (let i = 0; i < rows; i++) least = Math.min(least, masses[i]);
  let excess = 0;
  for (let i = 0; i < rows; i++) excess += masses[i] - least;
  const total = excess + rows * least;
  if (!(rows >= FEWEST_ROWS && least > 0 && total < Infinity && excess <= MOST_EXCESS * total))
    return { masses, fromTable: () => rows };
  if (excess / total === 0) return { masses: null, fromTable: () => 0 };
  const rest = new Float64Array(rows);
  for (let i = 0; i < rows; i++) rest[i] = masses[i] - least;
  return { masses: rest, fromTable: binomialCounts(rows, excess / total) };
}
