import { InputError } from "@is/math";
import type { Estimator, Fit } from "../contracts/estimator.js";
import { shown } from "../diagnostics/verdict.js";
import type { Tally } from "../tally/tally.js";
import { fitWarning } from "../warnings.js";
import { unscaled } from "./from-fit.js";
import { leaveOutMetaweights } from "./leave-out.js";
import { ratio, regression } from "./linear.js";
import { drawWeights, observationsOf, type Metaweights, type Stratum } from "./observations.js";
import { Stratified } from "./stratified.js";
import { exponentialFamily, iteratedMetaweights, likelihoodFamily, tilted } from "./tilt.js";

const MOST_REGRESSIONS = 1000;

interface Calibration {
  readonly name: string;
  /** Its first-order bias, as a share of the regression estimate's. */
  readonly biasShare: number;
  readonly metaweights: (strata: readonly Stratum[], one: number) => Metaweights | null;
}

function unsolved(name: string, tally: Tally, output: number): Fit {
  const message =
    `The ${name} estimate does not exist for these draws: no reweighting of this kind brings ` +
    "their mean weight to 1, as when all weights lie on one side of it. The ratio estimate is " +
    "shown instead. Use more samples, or the auto estimator.";
  return {
    ...ratio.fit(tally, output),
    warnings: [fitWarning("no-solution", "unreliable", message)],
    details: { fallback: ratio.name },
  };
}

/** The borrowed error holds only while the estimate is close to the regression estimate. */
function departure(name: string, gap: number, { value, stdError }: Fit): Fit["warnings"] {
  if (stdError === null || Math.abs(gap) <= Math.max(stdError, 1e-12 * Math.abs(value))) return [];
  const message =
    `The ${name} and regression estimates differ by ${shown(Math.abs(gap) / stdError)} standard ` +
    "errors, and the error bar assumes that they agree. Use more samples, or the auto estimator.";
  const verdict = Math.abs(gap) > 2 * stdError ? "unreliable" : "caution";
  return [fitWarning("far-from-regression", verdict, message)];
}

/**
 * An estimator Σ πY whose metaweights have Σ πW = 1. All share the regression estimate's influence
 * function, and so its standard error (Hesterberg 1988, §2.4.1).
 */
function calibrated({ name, biasShare, metaweights }: Calibration) {
  function solve(tally: Tally, output: number) {
    const sample = new Stratified(tally, output);
    const strata = observationsOf(tally, output, sample);
    const [slope, one] = [sample.slope(), Math.exp(-sample.weightScale)];
    const masses = slope !== null && one > 0 && one < Infinity ? metaweights(strata, one) : null;
    return { sample, strata, slope, masses };
  }
  return {
    name,
    accepts: ["normalized"],
    usesAllWeights: true,
    needsDraws: true,
    fit(tally, output): Fit {
      const { sample, strata, slope, masses } = solve(tally, output);
      if (slope === null) return ratio.fit(tally, output);
      if (!masses) return unsolved(name, tally, output);
      // Summing Y − slope × W keeps the solver's tolerance out of a nearly exact estimate.
      let rest = 0;
      for (const [h, { weights, terms }] of strata.entries())
        for (let i = 0; i < terms.length; i++)
          rest += masses[h][i] * (terms[i] - slope * weights[i]);
      const linear = regression.fit(tally, output);
      const logUnit = sample.outputScale - (linear.logScale ?? 0);
      const value = unscaled(rest, sample.weightScale + logUnit) + unscaled(slope, logUnit);
      return {
        ...linear,
        value,
        bias: biasShare === 0 ? 0 : linear.bias && biasShare * linear.bias,
        warnings: departure(name, value - linear.value, linear),
      };
    },
    weights(tally, output) {
      const { masses } = solve(tally, output);
      return masses ? drawWeights(tally, output, masses) : ratio.weights(tally, output);
    },
    influence: (tally, output) =>
      (solve(tally, output).masses ? regression : ratio).influence(tally, output),
  } satisfies Estimator;
}

/** The empirical likelihood estimate (Hesterberg 1988, 2.24). Its bias of order 1/n vanishes. */
export const maximumLikelihood: Estimator = calibrated({
  name: "maximum-likelihood",
  biasShare: 0,
  metaweights: (strata, one) => tilted(likelihoodFamily, strata, one),
});

/** Regression with each slope fitted to the other draws (Hesterberg 1988, 2.71). */
export const unbiasedRegression: Estimator = calibrated({
  name: "unbiased-regression",
  biasShare: 0,
  metaweights: leaveOutMetaweights,
});

/** The exponential estimate (Hesterberg 1988, 2.27), or its approximation by `steps` regressions. */
export function exponentialEstimator({ steps }: { readonly steps?: number } = {}): Estimator {
  const name = "exponential";
  if (steps !== undefined && !(Number.isInteger(steps) && steps >= 1 && steps <= MOST_REGRESSIONS))
    throw new InputError(`Give a whole number from 1 to ${MOST_REGRESSIONS}; got ${steps}.`, [
      "steps",
    ]);
  return calibrated({
    name,
    // The square term of (1 + x/steps)^steps cancels that much of the regression's bias.
    biasShare: steps ? (steps + 1) / (2 * steps) : 1 / 2,
    metaweights: (strata, one) =>
      steps ? iteratedMetaweights(strata, one, steps) : tilted(exponentialFamily, strata, one),
  });
}
