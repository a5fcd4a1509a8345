import { Bracket, dot, meanOf, scaleBy } from "@is/math";
import { varianceFactor, type Metaweights, type Stratum } from "./observations.js";

/*
 * Metaweights π that keep each stratum's share and bring the mean weight to `one`, which is 1 in
 * the weights' units (Hesterberg 1988, §2.3). Each function returns null if there are none.
 */

const TOLERANCE = 1e-13;
const MOST_STEPS = 200;

/**
 * Fills in probabilities that fall with `distances` at a given rate. Returns how fast their mean
 * distance falls as the rate grows.
 */
type Family = (distances: Float64Array, rate: number, into: Float64Array) => number;

function scatter(values: Float64Array, masses: Float64Array, power: 1 | 2): number {
  let [total, first, second] = [0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    const mass = power === 1 ? masses[i] : masses[i] * masses[i];
    total += mass;
    first += mass * values[i];
  }
  for (let i = 0; i < values.length; i++)
    second += (power === 1 ? masses[i] : masses[i] * masses[i]) * (values[i] - first / total) ** 2;
  return second;
}

/** Equation 2.27. */
export const exponentialFamily: Family = (distances, rate, into) => {
  const unit = 1 / (into.length - 1);
  let total = 0;
  for (let i = 0; i < into.length; i++) total += into[i] = Math.exp(-rate * unit * distances[i]);
  scaleBy(into, 1 / total);
  return unit * scatter(distances, into, 1);
};

/** Equation 2.24, as 1 / (offset + rate × distance), which has no pole for a rate above 0. */
export const likelihoodFamily: Family = (distances, rate, into) => {
  // 1/Σp is concave in the offset, so Newton's steps rise to the root from this lower bound.
  let offset = Math.max(1, into.length - rate * meanOf(distances));
  let total = Infinity;
  for (let step = 0; step < MOST_STEPS && total - 1 > 1e-11; step++) {
    total = 0;
    for (let i = 0; i < into.length; i++) total += into[i] = 1 / (offset + rate * distances[i]);
    offset += (total * (total - 1)) / dot(into, into);
  }
  scaleBy(into, 1 / total);
  return scatter(distances, into, 2);
};

/** Each weight's distance from its stratum's extreme on the side to move to, and the mean needed. */
function distancesToward(strata: readonly Stratum[], one: number) {
  const mean = strata.reduce((sum, { share, weights }) => sum + share * meanOf(weights), 0);
  const side = mean < one ? 1 : -1;
  let goal = -side * one;
  const distances = strata.map(({ share, weights }) => {
    const extreme = weights.reduce((most, weight) => Math.max(most, side * weight), -Infinity);
    goal += share * extreme;
    return weights.map((weight) => extreme - side * weight);
  });
  return { distances, goal };
}

/** Newton's method on the log of the mean distance, kept within a bracket. */
export function tilted(
  family: Family,
  strata: readonly Stratum[],
  one: number,
): Metaweights | null {
  const { distances, goal } = distancesToward(strata, one);
  if (!(goal > 0)) return null;
  const masses = distances.map(({ length }) => new Float64Array(length));
  const bracket = new Bracket(0, Infinity);
  let [rate, miss] = [0, Infinity];
  for (let step = 0; step < MOST_STEPS; step++) {
    let [mean, fall] = [0, 0];
    for (const [h, { share }] of strata.entries()) {
      fall += share ** 2 * family(distances[h], rate * share, masses[h]);
      mean += share * dot(masses[h], distances[h]);
    }
    const before = Math.abs(miss);
    miss = Math.log(mean / goal);
    const isAtRounding = before < 1e-9 && Math.abs(miss) > before / 2;
    if (Math.abs(miss) < TOLERANCE || isAtRounding) break;
    bracket.narrow(rate, -miss);
    rate = bracket.next(rate + (miss * mean) / fall);
  }
  for (const [h, { share }] of strata.entries()) scaleBy(masses[h], share);
  return Math.abs(miss) < 1e-8 ? masses : null;
}

/** Weighted regressions in equal steps (2.35, with the variance for its standard deviation). */
export function iteratedMetaweights(
  strata: readonly Stratum[],
  one: number,
  steps: number,
): Metaweights | null {
  if (!(distancesToward(strata, one).goal > 0)) return null;
  const masses = strata.map(({ share, weights: { length } }) =>
    new Float64Array(length).fill(share / length),
  );
  const rates = strata.map((s) => (varianceFactor(s) * s.weights.length) / s.share);
  for (let left = steps; left > 0; left--) {
    const parts = strata.map(({ weights }, h) => dot(masses[h], weights));
    const variance = strata.reduce(
      (sum, { weights }, h) => sum + rates[h] * scatter(weights, masses[h], 1),
      0,
    );
    if (!(variance > 0)) return null;
    const move = parts.reduce((rest, part) => rest - part, one) / left / variance;
    for (const [h, { share, weights }] of strata.entries())
      for (let i = 0; i < weights.length; i++)
        masses[h][i] *= 1 + move * rates[h] * (weights[i] - parts[h] / share);
  }
  return masses;
}
