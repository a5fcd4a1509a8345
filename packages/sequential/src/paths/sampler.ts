import { BATCH_SIZE, type Sampler } from "@is/core";
import { requireCount } from "../counts.js";
import { Flight } from "./flight.js";
import type { PathModel } from "./model.js";
import { windowOf, type SplittingOptions } from "./window.js";

/** Internal outputs: a history's steps, and whether it met the population limit. */
export const STEPS = "\0steps";
export const LIMITED = "\0limited";

const MOST_COLUMNS = 1000;

/**
 * Path simulation with splitting and Russian roulette. A draw is one root with all its descendants,
 * as those are not independent. Each output's total goes in a weight column of its own, with its
 * sign as the output, so totals far below 1e-308 survive.
 */
export function pathSampler(model: PathModel, options: SplittingOptions = {}): Sampler {
  requireCount("dimension", model.dimension, MOST_COLUMNS);
  const flight = new Flight(model, windowOf(options));
  const count = model.outputs.length;
  return {
    normalization: "partial",
    outputs: [
      ...model.outputs.map(({ name, range }, weight) => ({ name, range, weight })),
      { name: STEPS, weight: count },
      { name: LIMITED, weight: count },
    ],
    cost: model.cost ?? 2000,
    sample(rng, { size, logWeights, outputs }) {
      logWeights[count].fill(0);
      for (let first = 0; first < size; first += BATCH_SIZE) {
        const roots = Math.min(BATCH_SIZE, size - first);
        flight.run(rng, roots);
        for (let j = 0; j < count; j++)
          for (let i = 0; i < roots; i++) {
            const sum = flight.sums[j][i];
            logWeights[j][first + i] = flight.logScales[j][i] + Math.log(Math.abs(sum));
            outputs[j][first + i] = Math.sign(sum);
          }
        outputs[count].set(flight.steps.subarray(0, roots), first);
        outputs[count + 1].set(flight.limited.subarray(0, roots), first);
      }
    },
  };
}
