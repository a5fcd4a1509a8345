import { InputError, scratchColumns, type Output, type Sampler } from "@is/core";
import { requireCount } from "../counts.js";
import { takeStep, type SequentialModel } from "./model.js";
import { Population, type Resampling } from "./population.js";

/** Internal outputs: 1, whose integral is the normalising constant, and the least effective size. */
export const ONE = "\0one";
export const LEAST_ESS = "\0least-ess";

const MOST_STEPS = 1e7;
const MOST_COLUMNS = 10_000;
const MOST_ESTIMATES = 5000;

/** The name of an estimate under the target of a step, which is counted from 1 here. */
export const atStep = (name: string, step: number): string => `${name}@t=${step + 1}`;

/** The outputs and the constant 1 for each step before the last, with a weight column for each step. */
function earlierOutputs({ everyStep, steps, outputs }: SequentialModel): Output[] {
  if (!everyStep) return [];
  const count = steps * (outputs.length + 1);
  if (count > MOST_ESTIMATES)
    throw new InputError(
      `${steps} steps would need ${count} estimates, and the limit is ${MOST_ESTIMATES}. Use fewer steps or outputs.`,
      ["everyStep"],
    );
  return Array.from({ length: steps - 1 }, (_, step) =>
    [...outputs, { name: ONE }].map((output) => ({
      ...output,
      name: atStep(output.name, step),
      weight: step + 1,
      conditional: true,
    })),
  ).flat();
}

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
  const last = [...model.outputs, { name: ONE }, ...(resampling ? [{ name: LEAST_ESS }] : [])];
  const layout = { normalization, outputs: [...last, ...earlierOutputs(model)] } as const;
  const lastStep = model.steps - 1;
  const weightOf = (step: number): number => (step === lastStep ? 0 : step + 1);
  const firstOutputOf = (step: number): number =>
    step === lastStep ? 0 : last.length + step * (count + 1);
  if (resampling) {
    const population = new Population(model, resampling);
    return {
      ...layout,
      cost: cost * resampling.particles,
      sample(rng, { size, logWeights, outputs }) {
        for (let i = 0; i < size; i++) {
          population.run(rng, (step, logNormalizer, means) => {
            const first = firstOutputOf(step);
            logWeights[weightOf(step)][i] = logNormalizer;
            for (let j = 0; j < count; j++) outputs[first + j][i] = means[j];
            outputs[first + count][i] = 1;
          });
          outputs[count + 1][i] = population.leastEss;
        }
      },
    };
  }
  const states = scratchColumns(model.dimension);
  const increments = scratchColumns(1);
  return {
    ...layout,
    cost,
    sample(rng, { size, logWeights, outputs }) {
      const state = states(size);
      const weights = [logWeights[0].fill(0), increments(size)[0]];
      for (let step = 0; step <= lastStep; step++) {
        takeStep(rng, model, step, state, weights);
        if (step < lastStep && !model.everyStep) continue;
        const first = firstOutputOf(step);
        logWeights[weightOf(step)].set(logWeights[0]);
        model.evaluate(state, outputs.slice(first, first + count), step);
        outputs[first + count].fill(1);
      }
    },
  };
}
