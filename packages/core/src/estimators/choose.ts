import type { Estimator } from "../contracts/estimator.js";
import { meanWeightCheck } from "../diagnostics/weights.js";
import { InputError } from "@is/math";
import type { Tally } from "../tally/tally.js";
import { integration, ratio, regression } from "./linear.js";
import { Stratified } from "./stratified.js";

/** Regression must cut the variance to this share: a near tie would let noise choose. */
const CLEAR_GAIN = 0.8;

/**
 * Regression extrapolates to a mean weight of 1, so it is sound only when the weights are bounded
 * or light-tailed, and their mean agrees. It must also win if one more draw of the greatest weight
 * lay off its line: a rare event's slope is fitted to weights far below those that make up the mean.
 */
function regressionWins(tally: Tally, output: number): boolean {
  const { isSound, oneDraw } = meanWeightCheck(tally, output);
  if (!isSound) return false;
  const sample = new Stratified(tally, output);
  const slope = sample.slope();
  if (slope === null || sample.observations < 16) return false;
  const plain = sample.errorAbout(0).stdError ?? 0;
  const fitted = sample.errorAbout(slope).stdError ?? Infinity;
  const missed = slope * oneDraw * Math.exp(-sample.weightScale);
  return fitted ** 2 + missed ** 2 < CLEAR_GAIN * plain ** 2;
}

function automatic(tally: Tally, output: number): Estimator {
  const { normalization } = tally.layout;
  if (normalization === "unnormalized") return ratio;
  if (normalization === "partial") return integration;
  return regressionWins(tally, output) ? regression : integration;
}

/** The estimator that a choice stands for. Refuses one that is not valid for these weights. */
export function chooseEstimator(
  estimator: "auto" | Estimator,
  tally: Tally,
  output: number,
): Estimator {
  if (estimator === "auto") return automatic(tally, output);
  if (typeof estimator.fit !== "function")
    throw new InputError(
      "Give an estimator's name, an object with a fit method, or createEstimator(name, options).",
      ["estimator"],
    );
  const { normalization } = tally.layout;
  if (estimator.accepts.includes(normalization)) return estimator;
  const reason =
    normalization === "partial"
      ? "the proposal covers only part of the target"
      : "the weights are known only up to a constant";
  throw new InputError(
    `The ${estimator.name} estimator is not valid here, because ${reason}. ` +
      `Use ${automatic(tally, output).name}, or auto.`,
    ["estimator"],
  );
}
