import type { Diagnostics } from "../contracts/estimate.js";
import { Stratified } from "../estimators/stratified.js";
import { finite } from "../numbers.js";
import { maxWeightOf } from "../tally/layout.js";
import { mergeMoments, type Moments } from "../tally/moments.js";
import type { Tail } from "../tally/tail.js";
import type { Tally } from "../tally/tally.js";
import { tailShape } from "./pareto.js";

/** Standard errors by which a sound mean weight may miss 1. */
const MEAN_WEIGHT_SLACK = 4.5;

/** The moments of all of one output's draws, whatever their strata. */
export function pooled(tally: Tally, output: number): Moments {
  return tally.outputs[output].strata.reduce(mergeMoments);
}

export function weightTailOf(tally: Tally, output: number): Tail {
  return tally.weightTails[tally.layout.outputs[output].weight ?? 0];
}

/** (ΣW)² / ΣW². */
export function effectiveSize({ count, meanWeight, spread }: Moments): number {
  return meanWeight > 0 ? count / (1 + (spread / meanWeight) ** 2 / count) : 0;
}

export interface MeanWeightCheck {
  readonly mean: number;
  readonly stdError: number;
  /** What one draw of the greatest weight adds to the mean. */
  readonly oneDraw: number;
  /** The mean is within its error of 1. */
  readonly agrees: boolean;
  /** It agrees, and its error can be trusted. */
  readonly isSound: boolean;
}

/** Compares the mean of an output's normalised weights with 1. */
export function meanWeightCheck(tally: Tally, output: number): MeanWeightCheck {
  const sample = new Stratified(tally, output);
  const unit = Math.exp(sample.weightScale);
  const maxWeight = maxWeightOf(tally.layout, output);
  const oneDraw = (maxWeight ?? unit) / tally.count;
  const mean = sample.meanWeight * unit;
  const stdError = Math.hypot(Math.sqrt(sample.weightVariance()) * unit, oneDraw);
  const agrees = !(Math.abs(mean - 1) > MEAN_WEIGHT_SLACK * stdError);
  const isLight = (): boolean => (tailShape(weightTailOf(tally, output), tally.count) ?? 0) < 0.5;
  return {
    mean,
    stdError,
    oneDraw,
    agrees,
    isSound: agrees && (maxWeight !== undefined || isLight()),
  };
}

/** The health of a tally's first column of weights. */
export function weightDiagnostics(tally: Tally): Diagnostics {
  const output = tally.layout.outputs.findIndex(({ weight = 0 }) => weight === 0);
  const hasMean =
    tally.layout.normalization === "normalized" &&
    tally.outputs[output].strata.every(({ count }) => count > 0);
  const meanWeight = hasMean ? meanWeightCheck(tally, output).mean : NaN;
  return {
    ess: effectiveSize(pooled(tally, output)),
    paretoK: tailShape(tally.weightTails[0], tally.count),
    meanWeight: finite(meanWeight),
  };
}
