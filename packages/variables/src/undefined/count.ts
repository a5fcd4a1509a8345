import type { Output, Sampler } from "@is/core";
import type { Model } from "../model.js";

/** The output whose mean is the probability that `name` is undefined. */
export const undefinedOutput = (name: string): string => `\0undefined ${name}`;

/** The value that an undefined point counts as: 0, or the nearest that the output can be. */
export const standIn = ({ range }: Output): number =>
  range ? Math.min(Math.max(0, range[0]), range[1]) : 0;

/** Light-tailed inputs stay below this, however far out they are drawn. */
const TAME = 1e12;
const FAR_TAIL = 1e-300;

/** Whether undefined points need counting, which costs as much to tally as the outputs themselves. */
export function mayBeUndefined({ evaluator, variables }: Model): boolean {
  if (!evaluator.staysFinite(TAME)) return true;
  return [...new Set(variables.marginals)].some(
    (marginal) => marginal.quantile(FAR_TAIL) < -TAME || marginal.upperQuantile(FAR_TAIL) > TAME,
  );
}

function moveUndefined(values: Float64Array, flags: Float64Array, replacement: number): void {
  flags.fill(0);
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    values[i] = replacement;
    flags[i] = 1;
  }
}

/** Takes NaN and ±∞ out of each output and counts them in another, which `judgeUndefined` reads. */
export function countingUndefined(sampler: Sampler): Sampler {
  const { outputs } = sampler;
  const flags = outputs.map((output): Output => ({
    ...output,
    name: undefinedOutput(output.name),
    range: [0, 1],
  }));
  return {
    ...sampler,
    outputs: [...outputs, ...flags],
    sample(rng, batch) {
      const values = batch.outputs.slice(0, outputs.length);
      sampler.sample(rng, { ...batch, outputs: values });
      values.forEach((column, k) =>
        moveUndefined(column, batch.outputs[outputs.length + k], standIn(outputs[k])),
      );
    },
  };
}
