import { scratchColumns, type Sampler } from "@is/core";
import { requireCount } from "../counts.js";
import { takeStep, type SequentialModel } from "./model.js";
import { Population, type Resampling } from "./population.js";

/** Internal outputs: 1, whose integral is the normalising constant, and the least effective size. */
export const ONE = "\0one";
export const LEAST_ESS = "\0least-ess";

const MOST_STEPS = 1e7;
const MOST_COLUMNS = 10_000;

/**
 * Sequential importance sampling. Without `resampling`, a draw is one particle's path. With it, a
 * draw is a whole population: its weight is its estimate of the normalising constant, and its
 * outputs are its weighted means. Resampled particles share ancestors, but populations share
 * nothing, so their spread is an honest error, and pooling them by weight removes their bias.
 */
export function sequentialSampler(model: SequentialModel, resampling?: Resampling): Sampler {
  requireCount("steps", model.steps, MOST_STEPS);
  requireCount("dimension", model.dimension, MOST_COLUMNS);
  const count = model.outputs.length;
  const normalization = model.normalized ? "normalized" : "unnormalized";
  const cost = model.steps * (model.cost ?? 30);
  if (resampling) {
    const population = new Population(model, resampling);
    return {
      normalization,
      outputs: [...model.outputs, { name: ONE }, { name: LEAST_ESS }],
      cost: cost * resampling.particles,
      sample(rng, { size, logWeights, outputs }) {
        outputs[count].fill(1);
        for (let i = 0; i < size; i++) {
          logWeights[0][i] = population.run(rng);
          for (let j = 0; j < count; j++) outputs[j][i] = population.means[j];
          outputs[count + 1][i] = population.leastEss;
        }
      },
    };
  }
  const states = scratchColumns(model.dimension);
  const increments = scratchColumns(1);
  return {
    normalization,
    outputs: [...model.outputs, { name: ONE }],
    cost,
    sample(rng, { size, logWeights, outputs }) {
      const state = states(size);
      const weights = [logWeights[0].fill(0), increments(size)[0]];
      for (let step = 0; step < model.steps; step++) takeStep(rng, model, step, state, weights);
      model.evaluate(state, outputs.slice(0, count));
      outputs[count].fill(1);
    },
  };
}
