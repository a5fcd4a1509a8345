import {
  learnForEvent,
  learnForExpectations,
  learntSampler,
  type Learnt,
  type LearntProposal,
} from "@is/adaptive";
import type { PlanContext } from "@is/core";
import * as z from "zod";
import type { Model } from "@is/variables";
import type { Method } from "./method.js";

const schema = z.strictObject({ method: z.literal("auto") });

function learn({ variables, onNormals }: Model, { rng, samples, precision }: PlanContext): Learnt {
  const { dimension } = variables.joint;
  if (onNormals.event)
    return learnForEvent(rng, { dimension, ...onNormals.event }, { samples, precision });
  return learnForExpectations(
    rng,
    { ...onNormals, dimension, outputs: onNormals.outputs.length },
    { samples },
  );
}

/** A mixture of normals in standard normal space, learnt from a pilot run. */
export const auto: Method<z.output<typeof schema>, LearntProposal> = {
  schema,
  plan(model, _options, context) {
    const { proposal, evaluations, secondOpinion, warnings } = learn(model, context);
    return {
      plan: proposal,
      evaluations,
      description: "automatic importance sampling",
      secondOpinions: [secondOpinion],
      doubts: warnings,
      details: { components: proposal.components.length },
    };
  },
  sampler: ({ onNormals }, proposal) => learntSampler(proposal, onNormals),
};
