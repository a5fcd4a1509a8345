import { ask, scratchColumns } from "@is/core";
import * as z from "zod";
import type { Method } from "./method.js";

const schema = z.strictObject({ method: z.literal("plain") });

/** Plain Monte Carlo: draws from the variables' own distributions, all of weight 1. */
export const plain: Method<z.output<typeof schema>, null> = {
  schema,
  plan: () => ask(0, () => ({ plan: null, evaluations: 0, description: "plain Monte Carlo" })),
  sampler({ variables: { joint }, evaluator, onNormals }) {
    const columns = scratchColumns(joint.dimension);
    return {
      outputs: evaluator.outputs,
      normalization: "normalized",
      maxWeight: 1,
      cost: onNormals.cost + 3 * joint.dimension,
      sample(rng, { size, logWeights: [logWeights], outputs }) {
        const points = columns(size);
        joint.draw(rng, points);
        logWeights.fill(0);
        evaluator.evaluate(points, outputs);
      },
    };
  },
};
