import {
  learnForEvent,
  learnForExpectations,
  learntDensity,
  learntSampler,
  pilotStages,
} from "@is/adaptive";
import type { LearningAim, Learnt, LearntProposal } from "@is/adaptive";
import { normal, product, type Pilot, type PlanContext, type Points } from "@is/core";
import type { Evaluator, Model, Variables } from "@is/variables";
import * as z from "zod";
import type { Doubt } from "./doubts.js";
import type { Method } from "./method.js";
import { logWeightsOf } from "./reach.js";

const schema = z.strictObject({
  method: z.literal("auto"),
  /** Stages that the pilot leaves out, to measure what each is worth. */
  without: z.array(z.enum(pilotStages)).optional(),
});

export const aimOf = (evaluator: Evaluator, dimension: number): LearningAim =>
  evaluator.event
    ? { dimension, ...evaluator.event }
    : { ...evaluator, dimension, outputs: evaluator.outputs.length };

/** The groups of columns that are independent and have one distribution. */
function identicalInputs(variables: Variables): number[][] {
  const { marginals } = variables;
  const linked = new Set(variables.correlations().linked);
  const names = new Map(
    Array.from(new Set(marginals), (each) => [
      each,
      JSON.stringify([each.family, each.parameters, each.support]),
    ]),
  );
  const groups = new Map<string | undefined, number[]>();
  marginals.forEach((marginal, j) => {
    if (linked.has(j)) return;
    const group = groups.get(names.get(marginal)) ?? [];
    group.push(j);
    groups.set(names.get(marginal), group);
  });
  return [...groups.values()].filter((group) => group.length > 1);
}

/** The automatic pilot. Other methods run a small one, as a guide or as a check. */
export function* learn(
  { variables, onNormals }: Model,
  { rng, ...budget }: PlanContext,
  without?: z.output<typeof schema>["without"],
): Pilot<Learnt & { doubts: Doubt[] }> {
  const aim = { ...aimOf(onNormals, variables.joint.dimension), alike: identicalInputs(variables) };
  if ("margins" in aim) {
    const learnt = yield* learnForEvent.pilot(rng, aim, { ...budget, without });
    return { ...learnt, doubts: learnt.warnings };
  }
  const learnt = yield* learnForExpectations.pilot(rng, aim, { ...budget, without });
  const ofOutputs = onNormals.outputs.flatMap(({ name }, k) =>
    learnt.outputWarnings[k].map((doubt) => ({ ...doubt, output: name })),
  );
  return { ...learnt, doubts: [...learnt.warnings, ...ofOutputs] };
}

/** A learnt proposal's log weights at standard normal points. */
export function learntLogWeights(proposal: LearntProposal, normals: Points): Float64Array {
  const target = product(normals.map(() => normal({ mean: 0, sd: 1 })));
  return logWeightsOf(target, learntDensity(proposal), normals);
}

/** A mixture of normals in standard normal space, learnt from a pilot run. */
export const auto: Method<z.output<typeof schema>, LearntProposal> = {
  schema,
  *plan(model, { without }, context) {
    const { proposal, evaluations, secondOpinion, doubts } = yield* learn(model, context, without);
    return {
      plan: proposal,
      evaluations,
      description: "automatic importance sampling",
      secondOpinions: [secondOpinion],
      doubts,
      details: { components: proposal.components.length },
    };
  },
  sampler: ({ onNormals }, proposal) => learntSampler(proposal, onNormals),
};
