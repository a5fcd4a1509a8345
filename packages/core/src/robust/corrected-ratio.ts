import type { Estimator } from "../contracts/estimator.js";
import { linearWeights, ratio } from "../estimators/linear.js";
import { Stratified } from "../estimators/stratified.js";
import { finite } from "../numbers.js";
import { biasWarnings } from "./altered.js";

/** Turns a covariance with divisor n − 1 into the paper's, with divisor n. */
function plugIn({ observations }: Stratified): number {
  return 1 - 1 / observations;
}

/**
 * The ratio plus Σ p²(output − ratio), where p are the weights scaled to sum to 1 (Ghamami and
 * Ross, equation 1). That sum estimates a covariance of two means, so under strata or blocks the
 * design's own covariance takes its place.
 */
export const correctedRatio: Estimator = {
  name: "corrected-ratio",
  accepts: ratio.accepts,
  usesAllWeights: true,
  fit(tally, output) {
    const plain = ratio.fit(tally, output);
    const sample = new Stratified(tally, output);
    const slope = sample.slope();
    if (slope === null || plain.stdError === null) return plain;
    const covariance = (slope - plain.value) * sample.weightVariance() * plugIn(sample);
    const shift = covariance / sample.meanWeight ** 2;
    const stdError = Math.max(plain.stdError, 1e-13 * Math.abs(plain.value));
    return {
      ...plain,
      value: plain.value + shift,
      bias: 0,
      warnings: biasWarnings("The correction", { shift, doubt: 0, stdError }),
      details: { shift: finite(shift * Math.exp(sample.outputScale)) },
    };
  },
  weights(tally, output) {
    const sample = new Stratified(tally, output);
    if (sample.slope() === null) return ratio.weights(tally, output);
    const pull = plugIn(sample) / sample.meanWeight;
    const level = 1 - (pull * sample.weightVariance()) / sample.meanWeight;
    return linearWeights(tally, output, sample, { level, pull, logUnit: sample.logMeanWeight });
  },
};
