import { importanceSampler, InputError, mixture, type Sampler } from "@is/core";
import { z } from "zod";
import type { Model } from "../model.js";
import { variablesSchema, type Variables } from "../variables/variables.js";
import { checkAgainstJoint } from "./given/cross-check.js";
import { defended, missedSupport, partOf, replaced, type Part } from "./given/parts.js";
import { defensiveSchema, defensiveShare } from "./given/share.js";
import { weightedOutputs, weightsSchema } from "./given/weights.js";
import type { Method } from "./method.js";
import { secondOpinions } from "./second-opinion.js";

export const DEFAULT_DEFENSIVE = 0.1;
const MAX_PARTS = 100;

const partSchema = z.strictObject({
  share: z.number().positive().optional(),
  variables: variablesSchema.optional(),
});

const UNCHECKED = {
  code: "unchecked-modes",
  message:
    "There are too few samples to check that this proposal covers the whole event. " +
    "Use 10,000 or more, or set secondOpinion: false if you know that it does.",
};

const schema = z.strictObject({
  method: z.literal("given"),
  variables: variablesSchema.optional(),
  mixture: z.array(partSchema).min(1).max(MAX_PARTS).optional(),
  defensive: defensiveSchema.optional(),
  weights: weightsSchema.optional(),
  secondOpinion: z.boolean().optional(),
});

type Options = z.output<typeof schema>;

export interface GivenPlan extends Options {
  readonly defensive: number;
  /** Whether some possible values are never drawn. */
  readonly partial: boolean;
}

/** The parts that the file lists, without the defensive share. */
function listedParts(variables: Variables, options: Options): Part[] {
  if (!options.mixture) {
    const path = ["proposal", "variables"];
    if (Object.keys(options.variables ?? {}).length === 0)
      throw new InputError(
        "No variable is replaced. Name at least one, give a mixture, or use method: plain.",
        path,
      );
    return [partOf(variables, replaced(variables, options.variables ?? {}, path), 1)];
  }
  const path = ["proposal", "mixture"];
  if (options.variables)
    throw new InputError(
      "There are both variables and a mixture. Move the variables into its parts.",
      path,
    );
  const hasShares = options.mixture.some(({ share }) => share !== undefined);
  return options.mixture.map(({ share, variables: own = {} }, k) => {
    if (hasShares && share === undefined)
      throw new InputError("This part has no share. Give one to every part, or to none.", [
        ...path,
        k,
      ]);
    return partOf(variables, replaced(variables, own, [...path, k, "variables"]), share ?? 1);
  });
}

function sampler(model: Model, plan: GivenPlan): Sampler {
  const { variables, evaluator } = model;
  const parts = defended(variables, listedParts(variables, plan), plan.defensive);
  const whole = importanceSampler({
    ...evaluator,
    outputs: weightedOutputs(model, parts, plan.weights),
    target: variables.joint,
    proposal: mixture(parts),
  });
  return plan.partial ? { ...whole, normalization: "partial" } : whole;
}

function describe({ mixture: parts, defensive, weights = "joint" }: GivenPlan): string {
  return [
    parts ? `given mixture of ${parts.length}` : "given proposal",
    ...(defensive > 0 ? [`defensive share ${defensive}`] : []),
    ...(weights === "joint" ? [] : [`${weights === "separate" ? weights : "conditional"} weights`]),
  ].join(", ");
}

/** The user's own proposal: other distributions for some variables, mixed with a share of the target. */
export const given: Method<Options, GivenPlan> = {
  schema,
  plan(model, options, context) {
    const {
      defensive: asked = DEFAULT_DEFENSIVE,
      secondOpinion = true,
      weights = "joint",
    } = options;
    const parts = listedParts(model.variables, options);
    const { share: defensive, evaluations } = defensiveShare(model, parts, asked, context);
    const gaps = defensive === 0 ? missedSupport(model.variables, parts) : [];
    const plan = { ...options, defensive, partial: gaps.length > 0 };
    const all = defended(model.variables, parts, defensive);
    const outputs = weightedOutputs(model, all, weights);
    const check =
      typeof weights === "object" && weights.logWeight
        ? checkAgainstJoint(model, { proposal: mixture(all), outputs }, context)
        : { doubts: [], evaluations: 0 };
    const opinions = secondOpinion ? secondOpinions(model, context) : { evaluations: 0 };
    const isUnchecked = secondOpinion && model.evaluator.event && opinions.evaluations === 0;
    return {
      plan,
      description: describe(plan),
      conditionalWeights: weights !== "joint",
      doubts: [...gaps, ...check.doubts, ...(isUnchecked ? [UNCHECKED] : [])],
      ...opinions,
      ...(asked === "auto" && { details: { defensive } }),
      evaluations: evaluations + opinions.evaluations + check.evaluations,
    };
  },
  sampler,
};
