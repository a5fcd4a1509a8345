import { meanOf } from "@is/math";
import type { Estimator } from "../contracts/estimator.js";
import { drawsOf } from "../tally/draws.js";
import type { Tally } from "../tally/tally.js";
import { unscaled } from "./from-fit.js";
import { drawWeights, observationsOf, scaledDraws, varianceFactor } from "./observations.js";
import { scaledError, Stratified } from "./stratified.js";

interface LinearEstimator extends Estimator {
  readonly weights: (tally: Tally, output: number) => Float64Array;
  readonly influence: (tally: Tally, output: number) => Float64Array;
}

/** Each draw's part in the mean of W × output, with W in units of exp(logUnit). */
function plainWeights(tally: Tally, output: number, logUnit: number): Float64Array {
  const { logWeights, mass } = drawsOf(tally, output);
  return mass.map((part, i) => unscaled(part, logWeights[i] - logUnit));
}

/** Each draw's Y − cW less their mean, with W in units of exp(logUnit) (2.45 to 2.47). */
function residuals(tally: Tally, output: number, c: number, logUnit = 0): Float64Array {
  const sample = new Stratified(tally, output);
  const { weights, terms } = scaledDraws(tally, output, sample);
  const mean = sample.meanTerm - c * sample.meanWeight;
  const logScale = sample.weightScale - logUnit + sample.outputScale;
  return terms.map((term, i) => unscaled(term - c * weights[i] - mean, logScale));
}

/** The weights of an estimate whose metaweights are `level` times the plain ones, plus a line in W. */
export function linearWeights(
  tally: Tally,
  output: number,
  sample: Stratified,
  { level, pull, logUnit }: Readonly<Record<"level" | "pull" | "logUnit", number>>,
): Float64Array {
  const metaweights = observationsOf(tally, output, sample).map((stratum) => {
    const { share, weights } = stratum;
    const [mean, rate] = [meanOf(weights), pull * varianceFactor(stratum)];
    return weights.map((weight) => (level * share) / weights.length + rate * (weight - mean));
  });
  return drawWeights(tally, output, metaweights, logUnit);
}

/** The mean of weight × output. Unbiased, and the best for rare events (Hesterberg 1988, §2.1). */
export const integration: LinearEstimator = {
  name: "integration",
  accepts: ["normalized", "partial"],
  usesAllWeights: false,
  fit(tally, output) {
    const sample = new Stratified(tally, output);
    const logScale = sample.weightScale + sample.outputScale;
    return { value: sample.meanTerm, logScale, bias: 0, ...sample.errorAbout(0) };
  },
  weights: (tally, output) => plainWeights(tally, output, 0),
  influence: (tally, output) => residuals(tally, output, 0),
};

/** The weighted mean, with the delta method's error. The weights' scale drops out. */
export const ratio: LinearEstimator = {
  name: "ratio",
  accepts: ["normalized", "unnormalized"],
  usesAllWeights: true,
  fit(tally, output) {
    const sample = new Stratified(tally, output);
    const value = sample.meanTerm / sample.meanWeight;
    const error = scaledError(sample.errorAbout(value), 1 / sample.meanWeight);
    const bias = -sample.covarianceAbout(value) / sample.meanWeight ** 2;
    return { value, logScale: sample.outputScale, bias, ...error };
  },
  weights: (tally, output) =>
    plainWeights(tally, output, new Stratified(tally, output).logMeanWeight),
  influence(tally, output) {
    const sample = new Stratified(tally, output);
    return residuals(tally, output, sample.meanTerm / sample.meanWeight, sample.logMeanWeight);
  },
};

/** Integration with the weight, whose mean is 1, as a control variate (Hesterberg 1988, 2.11). */
export const regression: LinearEstimator = {
  name: "regression",
  accepts: ["normalized"],
  usesAllWeights: true,
  fit(tally, output) {
    const sample = new Stratified(tally, output);
    const slope = sample.slope();
    // With no slope to fit, the ratio's keeps the estimate equivariant.
    if (slope === null) return ratio.fit(tally, output);
    // In units where neither the mean weight nor 1 can overflow.
    const shift = Math.max(0, sample.weightScale);
    const shrink = Math.exp(sample.weightScale - shift);
    const value = (sample.meanTerm - slope * sample.meanWeight) * shrink + slope * Math.exp(-shift);
    const logScale = sample.outputScale + shift;

    const error = sample.errorAbout(slope);
    const freedom = error.degreesOfFreedom ?? Infinity;
    if (freedom < 2) return { value, logScale, stdError: null };
    // The slope costs a degree of freedom, and on average multiplies the variance by
    // 1 + 1/(freedom − 2) (Lavenberg and Welch 1981). That matters when there are few blocks.
    const inflation = Math.sqrt(1 + 2 / Math.max(1, freedom - 2));
    // §2.5.2 prints this bias without its division by the variance of W.
    const bias = -sample.slopeCovariance(slope) * shrink;
    return {
      value,
      logScale,
      bias,
      ...scaledError(error, shrink * inflation),
      degreesOfFreedom: freedom - 1,
    };
  },
  weights(tally, output) {
    const sample = new Stratified(tally, output);
    if (sample.slope() === null) return ratio.weights(tally, output);
    const shift = Math.max(0, sample.weightScale);
    const shrink = Math.exp(sample.weightScale - shift);
    const pull = (Math.exp(-shift) - sample.meanWeight * shrink) / sample.weightVariance();
    const logUnit = sample.weightScale - shift;
    return linearWeights(tally, output, sample, { level: shrink, pull, logUnit });
  },
  influence(tally, output) {
    const slope = new Stratified(tally, output).slope();
    return slope === null ? ratio.influence(tally, output) : residuals(tally, output, slope);
  },
};
