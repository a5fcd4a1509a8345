import type { Estimator, Fit } from "../contracts/estimator.js";
import { Stratified, type SamplingError } from "./stratified.js";

function scaled(error: SamplingError, factor: number): SamplingError {
  return { ...error, stdError: error.stdError === null ? null : error.stdError * factor };
}

function meanOfTerms(sample: Stratified): Fit {
  const logScale = sample.weightScale + sample.outputScale;
  return { value: sample.meanTerm, logScale, ...sample.errorAbout(0) };
}

/** The mean of weight × output. Unbiased, and the best for rare events (Hesterberg 1988, §2.1). */
export const integration: Estimator = {
  name: "integration",
  accepts: ["normalized", "partial"],
  usesAllWeights: false,
  fit: (tally, output) => meanOfTerms(new Stratified(tally, output)),
};

/** The weighted mean, with the delta method's error. The weights' scale drops out. */
export const ratio: Estimator = {
  name: "ratio",
  accepts: ["normalized", "unnormalized"],
  usesAllWeights: true,
  fit(tally, output) {
    const sample = new Stratified(tally, output);
    const value = sample.meanTerm / sample.meanWeight;
    const error = scaled(sample.errorAbout(value), 1 / sample.meanWeight);
    return { value, logScale: sample.outputScale, ...error };
  },
};

/** Integration with the weight, whose mean is 1, as a control variate (Hesterberg 1988, 2.11). */
export const regression: Estimator = {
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
    return { value, logScale, ...scaled(error, shrink * inflation), degreesOfFreedom: freedom - 1 };
  },
};
