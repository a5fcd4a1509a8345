import type { Fit } from "../contracts/estimator.js";
import { sharesOf } from "../tally/layout.js";
import { inCommonUnits, tripleSum, type Moments } from "../tally/moments.js";
import type { Tally } from "../tally/tally.js";

export type SamplingError = Pick<Fit, "stdError" | "degreesOfFreedom" | "skewness">;

export function scaledError(error: SamplingError, factor: number): SamplingError {
  return { ...error, stdError: error.stdError && error.stdError * factor };
}

/** Weights that vary by less than this share of their mean differ only by rounding. */
export const EQUAL_WEIGHTS = 1e-12;

/** One output's observations as a stratified sample (Hesterberg 1988, §6.1.3), in common units. */
export class Stratified {
  readonly weightScale: number;
  readonly outputScale: number;
  readonly meanWeight: number;
  readonly meanTerm: number;
  readonly observations: number;
  readonly #strata: readonly Moments[];
  readonly #shares: readonly number[];

  constructor(tally: Tally, output: number) {
    this.#strata = inCommonUnits(tally.outputs[output].observations);
    this.#shares = sharesOf(tally.layout);
    this.weightScale = this.#strata[0].weightScale;
    this.outputScale = this.#strata[0].outputScale;
    this.meanWeight = this.#sum((stratum, share) => share * stratum.meanWeight);
    this.meanTerm = this.#sum((stratum, share) => share * stratum.meanTerm);
    this.observations = this.#sum(({ count }) => count);
  }

  get logMeanWeight(): number {
    return Math.log(this.meanWeight) + this.weightScale;
  }

  /** The variance of the mean weight. NaN while a stratum has a single observation. */
  weightVariance(): number {
    return this.#sum(({ spread, count }, share) => (share * spread) ** 2 / (count * (count - 1)));
  }

  /** The c that makes the mean of Y − cW vary least, or null when the weights do not vary. */
  slope(): number | null {
    const variance = this.weightVariance();
    if (!(variance * this.observations > (EQUAL_WEIGHTS * this.meanWeight) ** 2)) return null;
    return this.covarianceAbout(0) / variance;
  }

  /** The sampling error of the mean of Y − cW. */
  errorAbout(c: number): SamplingError {
    let [variance, uncertainty, third] = [0, 0, 0];
    for (const [h, stratum] of this.#strata.entries()) {
      const { count, along, spread, ee } = stratum;
      if (count < 2) return { stdError: null };
      const share = this.#shares[h];
      const form = [along - c * spread, 1, 0] as const;
      const part = (share ** 2 * (form[0] ** 2 + ee)) / (count * (count - 1));
      variance += part;
      uncertainty += part ** 2 / (count - 1);
      third += (share / count) ** 3 * tripleSum(stratum, form, form, form);
    }
    const stdError = Math.sqrt(variance);
    if (uncertainty === 0) return { stdError };
    // Satterthwaite's (1946) degrees of freedom.
    return {
      stdError,
      degreesOfFreedom: variance ** 2 / uncertainty,
      skewness: third / stdError ** 3,
    };
  }

  /** The covariance of the means of W and of Y − cW. */
  covarianceAbout(c: number): number {
    return this.#sum(
      ({ spread, along, count }, share) =>
        (share ** 2 * spread * (along - c * spread)) / (count * (count - 1)),
    );
  }

  /** The covariance of the fitted slope with the mean weight, to first order. */
  slopeCovariance(slope: number): number {
    const third = this.#sum((stratum, share) => {
      const weight = [stratum.spread, 0, 0] as const;
      const residual = [stratum.along - slope * stratum.spread, 1, 0] as const;
      return (share / stratum.count) ** 3 * tripleSum(stratum, weight, weight, residual);
    });
    return third / this.weightVariance();
  }

  #sum(term: (stratum: Moments, share: number) => number): number {
    return this.#strata.reduce((sum, stratum, h) => sum + term(stratum, this.#shares[h]), 0);
  }
}
