import { dot } from "@is/math";
import type { Estimator, Fit } from "../contracts/estimator.js";
import type { Normalization } from "../contracts/sampler.js";
import { shown, WIDEN } from "../diagnostics/verdict.js";
import { finite } from "../numbers.js";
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

/** An estimate and its influence values, in units of exp(logScale). */
interface Linearised {
  readonly value: number;
  readonly influence: Float64Array;
  readonly logScale: number;
}

/** In standard errors. A bias of ½ leaves a 95% interval covering 92%, and one of 1 leaves 83%. */
const BIAS_LIMITS = { caution: 0.5, unreliable: 1 };

/** A shift below this share of the value is rounding. */
const ROUNDING = 1e-13;

/** The largest log, or 0 if all are −∞. */
function peakOf(logs: Float64Array): number {
  const peak = logs.reduce((most, log) => Math.max(most, log), -Infinity);
  return peak === -Infinity ? 0 : peak;
}

export function logMeanOf(mass: Float64Array, logs: Float64Array): number {
  const peak = peakOf(logs);
  return peak + Math.log(logs.reduce((sum, log, i) => sum + mass[i] * Math.exp(log - peak), 0));
}

/** The logs of |weight × output|. The output of a draw without weight is never read. */
export function logTermsOf({ logWeights, values }: Draws): Float64Array {
  return logWeights.map((log, i) =>
    log === -Infinity ? log : log + Math.log(Math.abs(values[i])),
  );
}

/** Weight × output for each draw, in units of exp(logScale), which is the largest of them. */
export function termsOf(draws: Draws): { terms: Float64Array; logScale: number } {
  const logs = logTermsOf(draws);
  const logScale = peakOf(logs);
  const terms = logs.map((log, i) => (draws.values[i] < 0 ? -1 : 1) * Math.exp(log - logScale));
  return { terms, logScale };
}

function linearise(draws: Draws, isRatio: boolean): Linearised {
  const { terms, logScale } = termsOf(draws);
  const value = dot(draws.mass, terms);
  if (!isRatio) return { value, influence: terms, logScale };
  const logMean = logMeanOf(draws.mass, draws.logWeights);
  const influence = terms.map((term, i) => term - value * Math.exp(draws.logWeights[i] - logMean));
  return { value, influence, logScale: logScale - logMean };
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
function compare(tally: Tally, raw: Linearised, altered: Linearised): Fit {
  const { value, logScale } = altered;
  const error = samplingError(tally, altered.influence);
  const unit = Math.max(raw.logScale, logScale);
  const [ofRaw, ofAltered] = [Math.exp(raw.logScale - unit), Math.exp(logScale - unit)];
  const shift = value * ofAltered - raw.value * ofRaw;
  const changes = altered.influence.map((term, i) => term * ofAltered - raw.influence[i] * ofRaw);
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
