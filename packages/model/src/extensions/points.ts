import { InputError, type Points, type PointSampler } from "@is/core";
import { createModel } from "@is/variables";
import type { Run } from "./extension.js";

/** The run's sampler, whatever its method, with the points at which it evaluates the model. */
export function withPoints(run: Pick<Run, "model" | "samplerFor"> & Partial<Run>): PointSampler {
  if (run.findings?.conditionalWeights)
    throw new InputError(
      "Separate and conditional weights hold only for their own outputs, so they cannot be reweighted. " +
        "Use weights: joint.",
      ["proposal", "weights"],
    );
  const { variables, evaluator } = run.model;
  let last: { points: Points; filled: Float64Array } | undefined;
  const inner = run.samplerFor(
    createModel(variables, {
      ...evaluator,
      evaluate(points, out) {
        evaluator.evaluate(points, out);
        last = { points, filled: out[0] };
      },
    }),
  );
  return {
    ...inner,
    sample(rng, batch) {
      inner.sample(rng, batch);
      const seen = last;
      last = undefined;
      if (seen?.filled === batch.outputs[0]) return seen.points;
      throw new InputError(
        "This method's draws are not single points of the variables, so they cannot be reweighted. " +
          "Use another, such as auto.",
        ["proposal", "method"],
      );
    },
  };
}
