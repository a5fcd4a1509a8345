import { createColumns, expInto, InputError, suggest, type Rng } from "@is/core";
import { resample, resamplingSchemes, type ResamplingScheme } from "@is/core/summaries";
import { dot, largest, sumOf } from "@is/math";
import { requireCount } from "../counts.js";
import { takeStep, type SequentialModel } from "./model.js";

export interface Resampling {
  /** The size of each population. */
  readonly particles: number;
  /** The default is systematic. */
  readonly scheme?: ResamplingScheme;
  /** Resample when the effective size is at most this share: 0 never, 1 always. The default is 0.5. */
  readonly threshold?: number;
}

/** The most numbers that a population may hold. */
const MOST_NUMBERS = 2 ** 24;

/** Particles that are moved, weighted and resampled together. */
export class Population {
  /** The least effective size at any step of the last run. */
  leastEss = 0;
  readonly #model: SequentialModel;
  readonly #scheme: ResamplingScheme;
  readonly #threshold: number;
  readonly #outputs: Float64Array[];
  readonly #means: Float64Array;
  /** Log weights, their increments, and weights relative to the largest. */
  readonly #weights: Float64Array[];
  #state: Float64Array[];
  #spare: Float64Array[];

  constructor(model: SequentialModel, resampling: Resampling) {
    const { particles, scheme = "systematic", threshold = 0.5 } = resampling;
    const width = 2 * model.dimension + model.outputs.length + 3;
    requireCount("particles", particles, Math.floor(MOST_NUMBERS / width));
    if (!(threshold >= 0 && threshold <= 1))
      throw new InputError(`threshold is ${threshold}. Give a share from 0 to 1.`, ["threshold"]);
    if (!resamplingSchemes.includes(scheme)) {
      const message = `There is no scheme "${scheme}". ${suggest(scheme, resamplingSchemes)}`;
      throw new InputError(message, ["scheme"]);
    }
    this.#model = model;
    this.#scheme = scheme;
    this.#threshold = threshold;
    this.#state = createColumns(model.dimension, particles);
    this.#spare = createColumns(model.dimension, particles);
    this.#outputs = createColumns(model.outputs.length, particles);
    this.#weights = createColumns(3, particles);
    this.#means = new Float64Array(model.outputs.length);
  }

  /**
   * Runs every step afresh. At each step that is estimated, it reports the log of an unbiased
   * estimate of the normalising constant, and each output's weighted mean.
   */
  run(rng: Rng, report: (step: number, logNormalizer: number, means: Float64Array) => void): void {
    const model = this.#model;
    const size = this.#weights[0].fill(0).length;
    this.leastEss = size;
    for (let step = 0; step < model.steps; step++) {
      // Once every particle has a weight of 0, there is nothing left to move.
      if (this.leastEss > 0) takeStep(rng, model, step, this.#state, this.#weights);
      const { logMean, total, ess } = this.#weigh();
      this.leastEss = Math.min(this.leastEss, ess);
      const isLast = step === model.steps - 1;
      if (isLast || model.everyStep)
        report(step, logMean, ess > 0 ? this.#average(total, step) : this.#means.fill(0));
      if (!isLast && ess > 0 && ess <= this.#threshold * size) this.#resample(rng, logMean);
    }
  }

  #weigh(): { logMean: number; total: number; ess: number } {
    const [logWeights, , weights] = this.#weights;
    const size = weights.length;
    const peak = largest(logWeights);
    if (peak === -Infinity) return { logMean: peak, total: 0, ess: 0 };
    expInto(logWeights, weights, peak);
    const total = sumOf(weights);
    const ess = Math.min(size, total ** 2 / dot(weights, weights));
    return { logMean: peak + Math.log(total / size), total, ess };
  }

  /** Survivors all take the mean weight, so the weights go on carrying the normalising constant. */
  #resample(rng: Rng, logMean: number): void {
    const [logWeights] = this.#weights;
    const parents = resample(rng, logWeights, logWeights.length, this.#scheme);
    for (const [j, from] of this.#state.entries()) {
      const to = this.#spare[j];
      for (let i = 0; i < to.length; i++) to[i] = from[parents[i]];
    }
    [this.#state, this.#spare] = [this.#spare, this.#state];
    logWeights.fill(logMean);
  }

  #average(total: number, step: number): Float64Array {
    const weights = this.#weights[2];
    this.#model.evaluate(this.#state, this.#outputs, step);
    for (const [j, values] of this.#outputs.entries()) {
      // Centring on one particle keeps a constant output exactly constant.
      const centre = values[weights.indexOf(1)];
      let sum = 0;
      for (let i = 0; i < values.length; i++)
        if (weights[i] > 0) sum += weights[i] * (values[i] - centre);
      this.#means[j] = centre + sum / total;
    }
    return this.#means;
  }
}
