import { chooseShare } from "@is/adaptive";
import { createColumns, importanceSampler, InputError, mixture } from "@is/core";
import type { Path, PlanContext, Points, Sampler } from "@is/core";
import { buildDistribution, replacedMarginals, variablesSchema } from "@is/variables";
import type { Model, Variables } from "@is/variables";
import * as z from "zod";
import { checkAgainstJoint } from "./given/cross-check.js";
import { defended, missedSupport, partOf, type Part } from "./given/parts.js";
import { weightedOutputs, weightsSchema } from "./given/weights.js";
import type { Method } from "./method.js";
import { logWeightsOf } from "./reach.js";
import { checked, secondOpinions } from "./second-opinion.js";
import { DEFAULT_DEFENSIVE, defensiveSchema } from "./share.js";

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
  const part = (
    { share = 1, variables: own = {} }: z.output<typeof partSchema>,
    path: Path,
  ): Part => partOf(variables, replacedMarginals(variables, own, path, buildDistribution), share);
  if (!options.mixture) {
    const path = ["proposal", "variables"];
    if (Object.keys(options.variables ?? {}).length === 0)
      throw new InputError(
        "No variable is replaced. Name at least one, give a mixture, or use method: plain.",
        path,
      );
    return [part(options, path)];
  }
  const path = ["proposal", "mixture"];
  if (options.variables)
    throw new InputError(
      "There are both variables and a mixture. Move the variables into its parts.",
      path,
    );
  const hasShares = options.mixture.some(({ share }) => share !== undefined);
  return options.mixture.map((each, k) => {
    if (hasShares && each.share === undefined)
      throw new InputError("This part has no share. Give one to every part, or to none.", [
        ...path,
        k,
      ]);
    return part(each, [...path, k, "variables"]);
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

/** The defensive share that a pilot run chooses. */
function chosenShare({ variables, evaluator }: Model, parts: Part[], context: PlanContext) {
  const densities = { target: variables.joint, proposal: mixture(parts) };
  const problem = { ...evaluator, ...densities, outputs: evaluator.outputs.length };
  return chooseShare.pilot(context.rng.fork("defensive share"), problem, context);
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
  *plan(model, options, context) {
    const { defensive: asked = DEFAULT_DEFENSIVE, weights = "joint" } = options;
    const parts = listedParts(model.variables, options);
    const { share: defensive, evaluations } =
      asked === "auto"
        ? yield* chosenShare(model, parts, context)
        : { share: asked, evaluations: 0 };
    const gaps = defensive === 0 ? missedSupport(model.variables, parts) : [];
    const plan = { ...options, defensive, partial: gaps.length > 0 };
    const all = defended(model.variables, parts, defensive);
    const outputs = weightedOutputs(model, all, weights);
    const ofFormula =
      typeof weights === "object" && weights.logWeight
        ? yield* checkAgainstJoint(model, { proposal: mixture(all), outputs }, context)
        : { doubts: [], evaluations: 0 };
    const proposed = {
      plan,
      evaluations: evaluations + ofFormula.evaluations,
      description: describe(plan),
      conditionalWeights: weights !== "joint",
      doubts: [...gaps, ...ofFormula.doubts],
      ...(asked === "auto" && { details: { defensive } }),
    };
    const check = yield* secondOpinions(model, options, context);
    const logWeightsAt = (normals: Points) => jointLogWeights(model.variables, all, normals);
    // An output's own weight may be mild where the joint weight is huge.
    return checked(proposed, check, context, weights === "joint" ? logWeightsAt : undefined);
  },
  sampler,
};
