import type { FittedProposal } from "@is/adaptive";
import type { Pilot, PlanContext, Points } from "@is/core";
import type { Model } from "@is/variables";
import * as z from "zod";
import { defensiveSchema } from "./share.js";
import type { Proposed } from "./method.js";
import { checked, secondOpinions } from "./second-opinion.js";

/** The options of the methods that fit one mode in rounds. */
export const fittingOptions = {
  elite: z.number().positive().max(0.5).optional(),
  smoothing: z.number().positive().max(1).optional(),
  defensive: defensiveSchema.optional(),
  secondOpinion: z.boolean().optional(),
};

/** Plans a fit of one mode, with the second opinion that would show another. */
export function* planFit<Plan>(
  model: Model,
  options: { name: string; secondOpinion?: boolean },
  context: PlanContext,
  fit: (samples: number) => Pilot<FittedProposal<Plan>>,
  logWeightsAt: (plan: Plan, normals: Points) => Float64Array,
): Pilot<Proposed<Plan>> {
  const check = yield* secondOpinions(model, options, context);
  const fitted = yield* fit(context.samples - check.evaluations);
  const { proposal: plan, defensive, rounds, evaluations, warnings: doubts } = fitted;
  const description = options.name + (defensive > 0 ? `, defensive share ${defensive}` : "");
  const proposed = { plan, evaluations, description, doubts, details: { rounds, defensive } };
  return checked(proposed, check, context, (normals) => logWeightsAt(plan, normals));
}
