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
  /** Estimates the expectation of one output. Every stratum has draws, and some term is not 0. */
  fit(tally: Tally, output: number): Fit;
  /** One weight for each kept draw, in the order drawn: the estimate is Σ weight × output. */
  weights?(tally: Tally, output: number): Float64Array;
}
