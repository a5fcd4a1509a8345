import {
  createColumns,
  importanceSampler,
  InputError,
  mixture,
  type Points,
  type Sampler,
} from "@is/core";
import * as z from "zod";
import type { Model } from "@is/variables";
import { variablesSchema, type Variables } from "@is/variables";
import { checkAgainstJoint } from "./given/cross-check.js";
import { defended, missedSupport, partOf, replaced, type Part } from "./given/parts.js";
import { DEFAULT_DEFENSIVE, defensiveSchema, defensiveShare } from "./given/share.js";
import { weightedOutputs, weightsSchema } from "./given/weights.js";
import type { Method } from "./method.js";
import { logWeightsOf } from "./reach.js";
import { secondOpinions } from "./second-opinion.js";

const MAX_PARTS = 100;

const partSchema = z.strictObject({
  share: z.number().positive().optional(),
  variables: variablesSchema.optional(),
});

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

function jointLogWeights({ joint }: Variables, parts: Part[], normals: Points): Float64Array {
  const points = createColumns(joint.dimension, normals[0].length);
  joint.fromNormals(normals, points);
  return logWeightsOf(joint, mixture(parts), points);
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
    const { defensive: asked = DEFAULT_DEFENSIVE, weights = "joint" } = options;
    const parts = listedParts(model.variables, options);
    const { share: defensive, evaluations } = defensiveShare(model, parts, asked, context);
    const gaps = defensive === 0 ? missedSupport(model.variables, parts) : [];
    const plan = { ...options, defensive, partial: gaps.length > 0 };
    const all = defended(model.variables, parts, defensive);
    const outputs = weightedOutputs(model, all, weights);
    const ofFormula =
      typeof weights === "object" && weights.logWeight
        ? checkAgainstJoint(model, { proposal: mixture(all), outputs }, context)
        : { doubts: [], evaluations: 0 };
    const check = secondOpinions(model, options, context);
    const spent = evaluations + ofFormula.evaluations + check.evaluations;
    const reach = {
      draws: context.samples - spent,
      logWeightsAt: (normals: Points) => jointLogWeights(model.variables, all, normals),
    };
    // An output's own weight may be mild where the joint weight is huge.
    const doubts = check.doubts(weights === "joint" ? reach : undefined);
    return {
      plan,
      evaluations: spent,
      description: describe(plan),
      conditionalWeights: weights !== "joint",
      secondOpinions: check.secondOpinions,
      doubts: [...gaps, ...ofFormula.doubts, ...doubts],
      ...(asked === "auto" && { details: { defensive } }),
    };
  },
  sampler,
};
