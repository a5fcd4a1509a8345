import {
  defensive,
  importanceSampler,
  InputError,
  within,
  type Distribution,
  type Warning,
} from "@is/core";
import { z } from "zod";
import { buildDistribution, type VariableSpec } from "../variables/distribution.js";
import { variablesSchema, type Variables } from "../variables/variables.js";
import type { Method } from "./method.js";
import { secondOpinions } from "./second-opinion.js";
import { missedProbability } from "./support.js";

const DEFAULT_DEFENSIVE = 0.1;

const schema = z.strictObject({
  method: z.literal("given"),
  variables: variablesSchema,
  defensive: z.number().min(0).lt(1).optional(),
  secondOpinion: z.boolean().optional(),
});

export interface GivenPlan {
  readonly replacements: Record<string, VariableSpec>;
  readonly share: number;
  /** Whether some possible values are never drawn. */
  readonly partial: boolean;
}

const kindOf = ({ discrete }: Distribution): string => (discrete ? "discrete" : "continuous");

/** The proposal's marginals. An element such as `x[2]` overrides its vector. */
function replaced(
  variables: Variables,
  replacements: Record<string, VariableSpec>,
): Distribution[] {
  const entries = Object.entries(replacements).map(([name, spec]) => {
    const path = ["proposal", "variables", name];
    return { name, spec, path, columns: variables.columnsOf(name, path) };
  });
  if (entries.length === 0)
    throw new InputError("No variable is replaced. Name at least one, or use method: plain.", [
      "proposal",
      "variables",
    ]);
  const marginals = [...variables.marginals];
  for (const { name, spec, path, columns } of entries.sort(
    (a, b) => b.columns.length - a.columns.length,
  )) {
    if (spec.size !== undefined && spec.size !== columns.length) {
      const message = `size is ${spec.size}, but ${name} has size ${columns.length}. Leave it out here.`;
      throw new InputError(message, [...path, "size"]);
    }
    const proposal = within(path, () => buildDistribution(spec));
    const target = variables.marginals[columns[0]];
    if (proposal.discrete !== target.discrete) {
      const message = `${name} is ${kindOf(target)}, but ${spec.dist} is ${kindOf(proposal)}. Choose a ${kindOf(target)} distribution.`;
      throw new InputError(message, [...path, "dist"]);
    }
    for (const column of columns) marginals[column] = proposal;
  }
  return marginals;
}

function missedSupport(
  { labels, marginals }: Variables,
  proposals: readonly Distribution[],
): Warning[] {
  for (const [column, target] of marginals.entries()) {
    const missed = proposals[column] === target ? 0 : missedProbability(target, proposals[column]);
    if (missed === 0) continue;
    const message =
      `The proposal never draws values of ${labels[column]} that have probability ${missed.toPrecision(3)}, ` +
      "so the estimate is right only if the output is 0 there. Set defensive above 0, or widen the proposal.";
    return [{ code: "missed-support", message }];
  }
  return [];
}

/** The user's own proposal: other distributions for some variables, mixed with a share of the target. */
export const given: Method<z.output<typeof schema>, GivenPlan> = {
  schema,
  plan(model, options, context) {
    const {
      variables: replacements,
      defensive: share = DEFAULT_DEFENSIVE,
      secondOpinion = true,
    } = options;
    const marginals = replaced(model.variables, replacements);
    const doubts = share === 0 ? missedSupport(model.variables, marginals) : [];
    return {
      plan: { replacements, share, partial: doubts.length > 0 },
      description: share === 0 ? "given proposal" : `given proposal, defensive share ${share}`,
      doubts,
      ...(secondOpinion ? secondOpinions(model, context) : { evaluations: 0 }),
    };
  },
  sampler({ variables, evaluator }, { replacements, share, partial }) {
    const target = variables.joint;
    const own = variables.join(replaced(variables, replacements));
    const proposal = share === 0 ? own : defensive(own, target, share);
    const sampler = importanceSampler({ ...evaluator, target, proposal });
    return partial ? { ...sampler, normalization: "partial" } : sampler;
  },
};
