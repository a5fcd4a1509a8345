import { meanOf } from "@is/math";
import { varianceFactor, type Metaweights, type Stratum } from "./observations.js";
import { EQUAL_WEIGHTS } from "./stratified.js";

/*
 * Hesterberg (1988, §2.7) corrects each draw by a slope fitted without it. That is unbiased only if
 * the draw's weight has mean 1, which fails within a stratum. So a fold here takes the same fraction
 * of every stratum, and an observation on a boundary is shared by two folds and left out of both
 * slopes. With one stratum, a fold is one observation and this is equation 2.71.
 */

/** Subtracting a fold that holds all but this share of the scatter would lose too many digits. */
const LEAST_REMAINDER = 1e-4;

/** The first of a stratum's observations that a fold touches, and the one after its last. */
const startOf = (fold: number, folds: number, count: number) => Math.floor((fold * count) / folds);
const endOf = (fold: number, folds: number, count: number) =>
  Math.ceil(((fold + 1) * count) / folds);

function meanWeightOf(strata: readonly Stratum[], fold: number, folds: number): number {
  let mean = 0;
  for (const { share, weights } of strata) {
    const count = weights.length;
    for (let i = startOf(fold, folds, count); i < endOf(fold, folds, count); i++) {
      const overlap =
        Math.min((i + 1) * folds, (fold + 1) * count) - Math.max(i * folds, fold * count);
      mean += (share * overlap * weights[i]) / count;
    }
  }
  return mean;
}

/**
 * The coefficients of the terms in the slope without one fold, computed afresh. If the other
 * weights are equal, the slope is their ratio estimate, which keeps the whole equivariant.
 */
function slopeWithout(strata: readonly Stratum[], fold: number, folds: number): Float64Array[] {
  let [scatter, level] = [0, 0];
  const parts = strata.map((stratum) => {
    const { share, weights } = stratum;
    const [start, end] = [startOf, endOf].map((edge) => edge(fold, folds, weights.length));
    const rest = weights.filter((_, i) => i < start || i >= end);
    const mean = rest.length > 0 ? meanOf(rest) : 0;
    const factor = varianceFactor(stratum);
    scatter += factor * rest.reduce((sum, weight) => sum + (weight - mean) ** 2, 0);
    level += share * mean;
    return { start, end, mean, factor, mass: share / rest.length };
  });
  const varies = scatter * folds > (EQUAL_WEIGHTS * level) ** 2;
  return parts.map(({ start, end, mean, factor, mass }, h) =>
    strata[h].weights
      .map((weight) => (varies ? (factor * (weight - mean)) / scatter : mass / level))
      .fill(0, start, end),
  );
}

/** Metaweights of the unbiased regression estimate, in time linear in the observations. */
export function leaveOutMetaweights(strata: readonly Stratum[], one: number): Metaweights | null {
  const folds = strata.reduce((least, { weights }) => Math.min(least, weights.length), Infinity);
  const parts = strata.map((stratum) => {
    const { share, weights } = stratum;
    const mean = meanOf(weights);
    const centred = weights.map((weight) => weight - mean);
    const masses = new Float64Array(weights.length).fill(share / weights.length);
    const squares = centred.reduce((sum, x) => sum + x * x, 0);
    return { centred, masses, squares, factor: varianceFactor(stratum), restMean: 0, offset: 0 };
  });
  const whole = parts.reduce((sum, { factor, squares }) => sum + factor * squares, 0);

  // Each fold's correction is linear in the weights. It is summed here, applied to all
  // observations at the end, and taken back at once from those that the fold left out.
  let gradient = 0;
  for (let fold = 0; fold < folds; fold++) {
    const excess = (meanWeightOf(strata, fold, folds) - one) / folds;
    let scatter = whole;
    for (const part of parts) {
      const { centred, factor } = part;
      const start = startOf(fold, folds, centred.length);
      const end = endOf(fold, folds, centred.length);
      let [sum, squares] = [0, 0];
      for (let i = start; i < end; i++) {
        sum += centred[i];
        squares += centred[i] ** 2;
      }
      part.restMean = -sum / Math.max(1, centred.length - (end - start));
      scatter -= factor * (squares - sum * part.restMean);
    }
    if (!(scatter > LEAST_REMAINDER * whole)) {
      for (const [h, slope] of slopeWithout(strata, fold, folds).entries())
        for (let i = 0; i < slope.length; i++) parts[h].masses[i] -= excess * slope[i];
      continue;
    }
    const pull = excess / scatter;
    gradient += pull;
    for (const part of parts) {
      const { centred, masses, factor, restMean } = part;
      part.offset += pull * restMean;
      const end = endOf(fold, folds, centred.length);
      for (let i = startOf(fold, folds, centred.length); i < end; i++)
        masses[i] += factor * pull * (centred[i] - restMean);
    }
  }
  const metaweights = parts.map(({ centred, masses, factor, offset }) =>
    masses.map((mass, i) => mass - factor * (gradient * centred[i] - offset)),
  );
  return metaweights.every((masses) => masses.every(Number.isFinite)) ? metaweights : null;
}
