import { learnForEvent, learnForExpectations, learntSampler } from "@is/adaptive";
import type { LearningAim, Learnt, LearntProposal } from "@is/adaptive";
import type { Pilot, PlanContext } from "@is/core";
import type { Evaluator, Model } from "@is/variables";
import * as z from "zod";
import type { Method } from "./method.js";

const schema = z.strictObject({ method: z.literal("auto") });

export const aimOf = (evaluator: Evaluator, dimension: number): LearningAim =>
  evaluator.event
    ? { dimension, ...evaluator.event }
    : { ...evaluator, dimension, outputs: evaluator.outputs.length };

/** The automatic pilot. Other methods run a small one, as a guide or as a check. */
export function learn(
  { variables, onNormals }: Model,
  { rng, ...budget }: PlanContext,
): Pilot<Learnt> {
  const aim = aimOf(onNormals, variables.joint.dimension);
  return "margins" in aim
    ? learnForEvent.pilot(rng, aim, budget)
    : learnForExpectations.pilot(rng, aim, budget);
}

/** A mixture of normals in standard normal space, learnt from a pilot run. */
export const auto: Method<z.output<typeof schema>, LearntProposal> = {
  schema,
  *plan(model, _options, context) {
    const { proposal, evaluations, secondOpinion, warnings } = yield* learn(model, context);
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
