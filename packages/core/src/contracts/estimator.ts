import type { Tally } from "../tally/tally.js";
import type { Verdict, Warning } from "./estimate.js";
import type { Normalization } from "./sampler.js";

/** An estimator's answer, before the verdict. */
export interface Fit {
  /** The estimate and its standard error, in units of exp(logScale). */
  readonly value: number;
  readonly stdError: number | null;
  /** Lets a fit stand for numbers too small for a double. The default is 0. */
  readonly logScale?: number;
  /** Of the standard error. The default, infinity, gives a normal interval. */
  readonly degreesOfFreedom?: number;
  /** Of the estimate's sampling distribution. */
  readonly skewness?: number;
  /** The estimated bias, to order 1/n and in the value's units. Left out if it is not known. */
  readonly bias?: number;
  /** What the estimator itself found amiss. Each lowers the estimate's verdict to its own. */
  readonly warnings?: readonly (Warning & { readonly verdict: Exclude<Verdict, "ok"> })[];
  /** Figures of the estimator's own, as plain JSON. They become the estimate's `details`. */
  readonly details?: Readonly<Record<string, unknown>>;
}

/** A way to turn a tally into an estimate. Anyone can write one. */
export interface Estimator {
  readonly name: string;
  /** The kinds of weight that it is valid for. */
  readonly accepts: readonly Normalization[];
  /** True when it reads the weights of draws whose output is 0, so that their health matters too. */
  readonly usesAllWeights: boolean;
  /** True when it reads the draws themselves, which the sampler must then keep. */
  readonly needsDraws?: boolean;
  /** True when the kept draws must carry their metaweights. */
  readonly needsMetaweights?: boolean;
  /**
   * Set when it estimates the mean of output − `about`, and adds `about` back. The verdict then
   * judges that difference, and the estimate is `about` + Σ weight × (output − `about`).
   */
  readonly about?: number;
  /** Estimates the expectation of one output. Every stratum has draws, and some term is not 0. */
  fit(tally: Tally, output: number): Fit;
  /** One weight for each kept draw, in the order drawn: the estimate is Σ weight × output. */
  weights?(tally: Tally, output: number): Float64Array;
  /** Each kept draw's influence value, in the order drawn. */
  influence?(tally: Tally, output: number): Float64Array;
}
