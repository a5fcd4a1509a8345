import { paretoSmooth } from "@is/core/robust";
import { dot, InputError, largest, normaliseInto } from "@is/math";
import { chainEfficiency } from "./chains.js";

/** Posterior draws, as far as leave-one-out needs them. */
export interface LooDraws {
  readonly observations: number;
  /** One observation's log likelihood at each draw. The array is only read, and may be reused. */
  logLikelihood(observation: number): Float64Array;
  /** For draws that are themselves weighted. Known up to a constant; −∞ drops a draw. */
  readonly logWeights?: Float64Array;
  /** Effective over actual draws: one figure, or one for each observation. */
  readonly relativeEfficiency?: number | readonly number[];
  /** The lengths of the Markov chains that lie end to end, if the draws come from such. */
  readonly chains?: readonly number[];
}

/** What leaving out one observation gives. */
export interface LeftOut {
  readonly elpd: number;
  readonly pLoo: number;
  /** The simulation error of `elpd`. */
  readonly stdError: number;
  readonly paretoK: number | null;
  readonly ess: number;
  readonly relativeEfficiency: number;
}

export interface Pointwise {
  /** The number of draws that carry weight. */
  readonly draws: number;
  readonly points: readonly LeftOut[];
  /** The simulation errors of the sums over observations. */
  readonly stdErrors: { readonly elpd: number; readonly pLoo: number };
}

function checkColumn(column: Float64Array, prior: Float64Array, observation: number): void {
  const path = ["logLikelihood", observation];
  if (column.length !== prior.length)
    throw new InputError(
      `Observation ${observation + 1} has ${column.length} draws, not ${prior.length}. ` +
        "Give every observation one value for each draw.",
      path,
    );
  for (let s = 0; s < column.length; s++)
    if (!Number.isFinite(column[s]) && prior[s] > -Infinity)
      throw new InputError(
        `The log likelihood of observation ${observation + 1} is ${column[s]} at draw ${s + 1}. ` +
          "It must be finite at every posterior draw: check how it is computed.",
        [...path, s],
      );
}

/** The draws that carry weight, and their log weights with the largest at 0. */
function liveDraws(logWeights: Float64Array): { rows: Int32Array; logs: Float64Array } {
  const bad = logWeights.findIndex((log) => !(log < Infinity));
  if (bad >= 0)
    throw new InputError(
      `A log weight is ${logWeights[bad]}. Give a finite number, or −∞ for a weight of 0.`,
      ["logWeights", bad],
    );
  const rows = Int32Array.from(logWeights.keys()).filter((s) => logWeights[s] > -Infinity);
  if (rows.length < 2)
    throw new InputError(`Leave-one-out needs at least 2 draws with weight; got ${rows.length}.`);
  const peak = largest(logWeights);
  return { rows, logs: Float64Array.from(rows, (s) => logWeights[s] - peak) };
}

/**
 * Reweights the draws by 1 / likelihood for each observation in turn (Vehtari, Gelman and Gabry
 * 2017). All observations share the draws, so their errors are correlated: the error of a sum comes
 * from each draw's influence on the whole sum, not from adding the observations' variances.
 */
export function pointwise(input: LooDraws): Pointwise {
  const { observations, relativeEfficiency: given } = input;
  if (typeof given === "object" && given.length !== observations)
    throw new InputError(
      `Give one number, or one for each of the ${observations} observations; got ${given.length}.`,
      ["relativeEfficiency"],
    );
  const chains = given === undefined ? input.chains : undefined;
  const logWeights = input.logWeights ?? new Float64Array(input.logLikelihood(0).length);
  const { rows, logs: base } = liveDraws(logWeights);
  const draws = rows.length;
  const [logLikelihood, logs, shares, fitted, weights, terms, onElpd, onPLoo] = Array.from(
    { length: 8 },
    () => new Float64Array(draws),
  );
  const logTotal = normaliseInto(base, shares);

  function leaveOut(observation: number): LeftOut {
    const column = input.logLikelihood(observation);
    checkColumn(column, logWeights, observation);
    for (let s = 0; s < draws; s++) {
      logLikelihood[s] = column[rows[s]];
      logs[s] = base[s] + logLikelihood[s];
    }
    const lpd = normaliseInto(logs, fitted) - logTotal;
    const stated = typeof given === "object" ? given[observation] : given;
    const relativeEfficiency = stated ?? (chains ? chainEfficiency(fitted, chains) : 1);

    for (let s = 0; s < draws; s++) logs[s] = base[s] - logLikelihood[s];
    const { logWeights: smoothed, paretoK } = paretoSmooth(logs, { relativeEfficiency });
    for (let s = 0; s < draws; s++) logs[s] = smoothed[s] + logLikelihood[s];
    const elpd = normaliseInto(logs, terms) - normaliseInto(smoothed, weights);

    const inflation = 1 / Math.sqrt(stated ?? 1);
    let [variance, squares] = [0, 0];
    for (let s = 0; s < draws; s++) {
      const influence = terms[s] - weights[s];
      variance += influence * influence;
      squares += weights[s] * weights[s];
      onElpd[s] += inflation * influence;
      onPLoo[s] += inflation * (fitted[s] - shares[s] - influence);
    }
    const stdError = Math.sqrt(variance / relativeEfficiency);
    const ess = relativeEfficiency / squares;
    return { elpd, pLoo: lpd - elpd, stdError, paretoK, ess, relativeEfficiency };
  }

  function errorOf(influences: Float64Array): number {
    const variance = dot(influences, influences);
    return Math.sqrt(variance / (chains ? chainEfficiency(influences, chains) : 1));
  }

  const points = Array.from({ length: observations }, (_, observation) => leaveOut(observation));
  return { draws, points, stdErrors: { elpd: errorOf(onElpd), pLoo: errorOf(onPLoo) } };
}
