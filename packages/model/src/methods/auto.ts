import { learnForEvent, learnForExpectations, learntDensity, learntSampler } from "@is/adaptive";
import type { LearningAim, Learnt, LearntProposal } from "@is/adaptive";
import { normal, product, type Pilot, type PlanContext, type Points } from "@is/core";
import type { Evaluator, Model } from "@is/variables";
import * as z from "zod";
import type { Method } from "./method.js";
import { logWeightsOf } from "./reach.js";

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

/** A learnt proposal's log weights at standard normal points. */
export function learntLogWeights(proposal: LearntProposal, normals: Points): Float64Array {
  const target = product(normals.map(() => normal({ mean: 0, sd: 1 })));
  return logWeightsOf(target, learntDensity(proposal), normals);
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
