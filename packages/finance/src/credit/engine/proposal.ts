import { logAdd, type Rng } from "@is/core";
import { withinSlice } from "../../slices.js";

/** A normal law for a scenario's coordinates. */
export interface Shift {
  /** Of its stratum. */
  share: number;
  mean: number[];
  /** Standard deviations. The default is 1. */
  sd?: number[];
  /** The standard deviation along `mean`. The default is 1. Not for use with `sd` or `jumps`. */
  along?: number;
  /** Further shifts, each made independently with its own chance. Not for use with `sd`. */
  jumps?: { factor: number; size: number; chance: number }[];
}

export interface Stratum {
  share: number;
  /** The loss that defaults are twisted towards, or null for no twist. */
  target: number | null;
  shifts: Shift[];
}

/** A mixture over scenarios, as plain JSON. */
export interface ScenarioProposal {
  strata: Stratum[];
  /** Each stratum is cut into this many equally likely slices across its shift. The default is 1. */
  slices?: number;
  /** Whether twists are solved obligor by obligor, and not from a summary of each class of losses. */
  exactTwists?: boolean;
}

/** The model's own law, as a stratum. */
export function nominal(dimension: number, share: number): Stratum {
  const mean = Array.from({ length: dimension }, () => 0);
  return { share, target: null, shifts: [{ share: 1, mean }] };
}

/** Replaces the part of standard normal `noise` that lies along `direction`, unless that is 0. */
function setAlong(noise: Float64Array, direction: readonly number[], value: number): void {
  let [squares, along] = [0, 0];
  for (let f = 0; f < noise.length; f++) {
    squares += direction[f] ** 2;
    along += direction[f] * noise[f];
  }
  if (squares === 0) return;
  const move = value / Math.sqrt(squares) - along / squares;
  for (let f = 0; f < noise.length; f++) noise[f] += move * direction[f];
}

/** Draws from one of a stratum's `slices`. Most of the variance lies along the shift. */
export function drawPoint(
  rng: Rng,
  { shifts }: Stratum,
  slice: number,
  slices: number,
  point: Float64Array,
): void {
  let chosen = 0;
  let left = rng.uniform();
  while (chosen < shifts.length - 1 && (left -= shifts[chosen].share) > 0) chosen++;
  const { mean, sd, along = 1, jumps } = shifts[chosen];
  for (let f = 0; f < point.length; f++) point[f] = rng.normal();
  setAlong(point, mean, along * withinSlice(slice, slices, rng.uniform()));
  for (let f = 0; f < point.length; f++) point[f] = mean[f] + point[f] * (sd ? sd[f] : 1);
  if (!jumps) return;
  for (const jump of jumps) if (rng.uniform() < jump.chance) point[jump.factor] += jump.size;
}

function logShiftRatio({ mean, sd, along, jumps }: Shift, point: Float64Array): number {
  let ratio = 0;
  if (sd) {
    for (let f = 0; f < point.length; f++)
      ratio += (point[f] ** 2 - ((point[f] - mean[f]) / sd[f]) ** 2) / 2 - Math.log(sd[f]);
    return ratio;
  }
  for (let f = 0; f < point.length; f++) ratio += mean[f] * (point[f] - mean[f] / 2);
  if (along) {
    let squares = 0;
    for (let f = 0; f < point.length; f++) squares += mean[f] ** 2;
    const offset = (ratio - squares / 2) ** 2 / squares;
    return ratio - Math.log(along) - (offset * (along ** -2 - 1)) / 2;
  }
  if (!jumps) return ratio;
  let product = 1;
  for (const { factor, size, chance } of jumps) {
    product *= 1 - chance + chance * Math.exp(size * (point[factor] - mean[factor] - size / 2));
    if (product > 1e100 || product < 1e-100) {
      ratio += Math.log(product);
      product = 1;
    }
  }
  return ratio + Math.log(product);
}

/** The log of a stratum's share × its density at a point, over the standard normal density. */
export function logFactorRatio({ share, shifts }: Stratum, point: Float64Array): number {
  let total = -Infinity;
  for (const shift of shifts)
    total = logAdd(total, Math.log(share * shift.share) + logShiftRatio(shift, point));
  return total;
}
