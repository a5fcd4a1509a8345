import type { FittedProposal, LearningAim } from "@is/adaptive";
import type { PlanContext, Planned, Points } from "@is/core";
import type { Evaluator, Model } from "@is/variables";
import * as z from "zod";
import { defensiveSchema } from "./given/share.js";
import type { Findings } from "./method.js";
import { secondOpinions } from "./second-opinion.js";

/** The options of the methods that fit one mode in rounds. */
export const fittingOptions = {
  elite: z.number().positive().max(0.5).optional(),
  smoothing: z.number().positive().max(1).optional(),
  defensive: defensiveSchema.optional(),
  secondOpinion: z.boolean().optional(),
};

export const aimOf = (evaluator: Evaluator, dimension: number): LearningAim =>
  evaluator.event
    ? { dimension, ...evaluator.event }
    : { ...evaluator, dimension, outputs: evaluator.outputs.length };

/** Plans a fit of one mode, with the second opinion that would show another. */
export function planFit<Plan>(
  model: Model,
  options: { name: string; secondOpinion?: boolean },
  context: PlanContext,
  fit: (samples: number) => FittedProposal<Plan>,
  logWeightsAt: (plan: Plan, normals: Points) => Float64Array,
): Planned<Plan> & Findings {
  const check = secondOpinions(model, options, context);
  const unspent = context.samples - check.evaluations;
  const { proposal, defensive, rounds, evaluations, warnings } = fit(unspent);
  const doubts = check.doubts({
    draws: unspent - evaluations,
    logWeightsAt: (normals) => logWeightsAt(proposal, normals),
  });
  return {
    plan: proposal,
    evaluations: evaluations + check.evaluations,
    description: defensive > 0 ? `${options.name}, defensive share ${defensive}` : options.name,
    secondOpinions: check.secondOpinions,
    doubts: [...warnings, ...doubts],
    details: { rounds, defensive },
  };
}
