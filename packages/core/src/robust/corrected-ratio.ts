import { dot } from "@is/math";
import type { Estimator } from "../contracts/estimator.js";
import { finite } from "../numbers.js";
import { drawsOf } from "../tally/draws.js";
import { sharesOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { ratio } from "../estimators/linear.js";
import { Stratified } from "../estimators/stratified.js";
import { biasWarnings, logMeanOf } from "./altered.js";

/** Turns a covariance with divisor n − 1 into the paper's, with divisor n. */
function plugIn({ observations }: Stratified): number {
  return 1 - 1 / observations;
}

/** For each draw, its observation's part in the covariance of the mean weight with another mean. */
function leverages(tally: Tally, output: number, weights: Float64Array): Float64Array {
  const { blockSize = 1 } = tally.layout;
  const shares = sharesOf(tally.layout);
  const { strata } = tally.outputs[output];
  const means = shares.map(() => 0);
  let at = 0;
  for (const { size, stratum: h } of tally.draws)
    for (const end = at + size; at < end; at++) means[h] += weights[at] / strata[h].count;
  const result = new Float64Array(weights.length);
  at = 0;
  for (const { size, stratum: h } of tally.draws) {
    const factor = shares[h] / (strata[h].count / blockSize - 1);
    for (const end = at + size; at < end; at += blockSize) {
      let sum = 0;
      for (let i = at; i < at + blockSize; i++) sum += weights[i];
      result.fill(factor * (sum / blockSize - means[h]), at, at + blockSize);
    }
  }
  return result;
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
    const { logWeights, mass } = drawsOf(tally, output);
    const logMean = logMeanOf(mass, logWeights);
    const weights = logWeights.map((log) => Math.exp(log - logMean));
    const parts = weights.map((weight, i) => mass[i] * weight);
    const sample = new Stratified(tally, output);
    if (sample.slope() === null) return parts;
    const leverage = leverages(tally, output, weights);
    const [centre, factor] = [dot(parts, leverage), plugIn(sample)];
    return parts.map((part, i) => part * (1 + factor * (leverage[i] - centre)));
  },
};
