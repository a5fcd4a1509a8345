import type { Estimator, Fit } from "../contracts/estimator.js";
import type { Normalization } from "../contracts/sampler.js";
import { shown, WIDEN } from "../diagnostics/verdict.js";
import { finite, termsFrom, type Terms } from "../numbers.js";
import { drawsOf, samplingError, type Draws } from "../tally/draws.js";
import type { Tally } from "../tally/tally.js";
import { fitWarning } from "../warnings.js";

/** New log weights for the draws, and what was learnt in choosing them. */
export interface Alteration extends Pick<Fit, "warnings" | "details"> {
  readonly logWeights: Float64Array;
}

interface Method {
  readonly name: string;
  readonly accepts: readonly Normalization[];
  /** True to divide by the mean weight even where it is known to be 1. */
  readonly selfNormalized?: boolean;
  readonly alter: (draws: Draws, tally: Tally) => Alteration;
}

/** In standard errors. A bias of ½ leaves a 95% interval covering 92%, and one of 1 leaves 83%. */
const BIAS_LIMITS = { caution: 0.5, unreliable: 1 };

/** A shift below this share of the value is rounding. */
const ROUNDING = 1e-13;

export function logMeanOf(mass: Float64Array, logs: Float64Array): number {
  const { mean, logScale } = termsFrom(logs, mass);
  return logScale + Math.log(mean);
}

/** The logs of |weight × output|. The output of a draw without weight is never read. */
export function logTermsOf({ logWeights, values }: Draws): Float64Array {
  return logWeights.map((log, i) =>
    log === -Infinity ? log : log + Math.log(Math.abs(values[i])),
  );
}

/** Weight × output for each draw. */
export const termsOf = (draws: Draws): Terms =>
  termsFrom(logTermsOf(draws), draws.mass, draws.values);

/** The estimate as `mean`, with its influence values as `terms`. */
function linearise(draws: Draws, isRatio: boolean): Terms {
  const { terms, mean, logScale } = termsOf(draws);
  if (!isRatio) return { terms, mean, logScale };
  const logMean = logMeanOf(draws.mass, draws.logWeights);
  const influence = terms.map((term, i) => term - mean * Math.exp(draws.logWeights[i] - logMean));
  return { terms: influence, mean, logScale: logScale - logMean };
}

/** Warns when a bias of `shift`, give or take `doubt`, is not small beside the standard error. */
export function biasWarnings(
  cause: string,
  { shift, doubt, stdError }: { shift: number; doubt: number; stdError: number },
): NonNullable<Fit["warnings"]> {
  if (Math.abs(shift) + 2 * doubt <= BIAS_LIMITS.caution * stdError) return [];
  const size =
    Math.abs(shift) / stdError < Infinity
      ? `${shown(shift / stdError)}${doubt > 0 ? ` ± ${shown(doubt / stdError)}` : ""} standard errors`
      : "far more than its standard error";
  return [
    fitWarning(
      "estimator-bias",
      Math.abs(shift) > BIAS_LIMITS.unreliable * stdError ? "unreliable" : "caution",
      `${cause} moved the estimate by ${size}, so it may have a bias that the error bar leaves ` +
        `out. ${WIDEN}`,
    ),
  ];
}

/** The fit under the new weights. Its distance from the fit under the old estimates its bias. */
function compare(tally: Tally, raw: Terms, altered: Terms): Fit {
  const { mean: value, logScale } = altered;
  const error = samplingError(tally, altered.terms);
  const unit = Math.max(raw.logScale, logScale);
  const [ofRaw, ofAltered] = [Math.exp(raw.logScale - unit), Math.exp(logScale - unit)];
  const shift = value * ofAltered - raw.mean * ofRaw;
  const changes = altered.terms.map((term, i) => term * ofAltered - raw.terms[i] * ofRaw);
  const doubt = samplingError(tally, changes).stdError ?? 0;
  const stdError = Math.max(error.stdError ?? Infinity, ROUNDING * Math.abs(value)) * ofAltered;
  const [cut, cutError] = [shift, doubt].map((x) => x && x * Math.exp(unit));
  return {
    value,
    logScale,
    ...error,
    warnings: biasWarnings("Changing the weights", { shift, doubt, stdError }),
    details: { shift: finite(cut), shiftError: finite(cutError) },
  };
}

/** An estimator that trades bias for variance by changing the largest weights. */
export function alteringWeights({
  name,
  accepts,
  selfNormalized = false,
  alter,
}: Method): Estimator {
  const isRatio = ({ layout }: Tally): boolean =>
    selfNormalized || layout.normalization === "unnormalized";
  return {
    name,
    accepts,
    usesAllWeights: selfNormalized,
    needsDraws: true,
    fit(tally, output) {
      const draws = drawsOf(tally, output);
      const { logWeights, warnings = [], details } = alter(draws, tally);
      const fit = compare(
        tally,
        linearise(draws, isRatio(tally)),
        linearise({ ...draws, logWeights }, isRatio(tally)),
      );
      const changed = logWeights.reduce((sum, log, i) => sum + +(log !== draws.logWeights[i]), 0);
      return {
        ...fit,
        warnings: [...warnings, ...(fit.warnings ?? [])],
        details: { ...details, changed, ...fit.details },
      };
    },
    weights(tally, output) {
      const draws = drawsOf(tally, output);
      const { logWeights } = alter(draws, tally);
      const logMean = isRatio(tally) ? logMeanOf(draws.mass, logWeights) : 0;
      return logWeights.map((log, i) => draws.mass[i] * Math.exp(log - logMean));
    },
  };
}
