import {
  efficientDensities,
  efficientSampling,
  type EfficientKernel,
  type EfficientProposal,
} from "@is/adaptive";
import { importanceSampler, type Distribution } from "@is/core";
import { onCoordinates, type Model } from "@is/variables";
import * as z from "zod";
import { aimOf } from "./auto.js";
import { coordinatesOf } from "./coordinates.js";
import { fittingOptions, planFit } from "./fitted.js";
import type { Method } from "./method.js";
import { logWeightsOf } from "./reach.js";

const schema = z.strictObject({ method: z.literal("efficient"), ...fittingOptions });

const NORMAL_SCORE: EfficientKernel = { family: "normal", mean: 0, sd: 1 };
const GAMMA_FAMILIES = new Set(["exponential", "gamma", "chi-square"]);
/** Below this shape a gamma's draws underflow, so they cannot be weighted from another shape. */
const LEAST_SHAPE = 0.02;

/** An input as a gamma, if it is one. Other positive inputs may have tails that no gamma covers. */
function gammaOf(marginal: Distribution): EfficientKernel | undefined {
  const [low, high] = marginal.support;
  if (!GAMMA_FAMILIES.has(marginal.family) || low !== 0 || high < Infinity) return undefined;
  const { shape = 1, df, rate, scale } = marginal.parameters;
  const kernel =
    df === undefined
      ? { shape: Number(shape), rate: Number(rate ?? 1 / Number(scale)) }
      : { shape: Number(df) / 2, rate: 0.5 };
  return kernel.shape < LEAST_SHAPE ? undefined : { family: "gamma", ...kernel };
}

/** The model as a function of its independent gamma inputs and the normal scores of the others. */
function onKernels({ variables, evaluator, onNormals }: Model) {
  const gammas = variables.marginals.map(gammaOf);
  const { isScore, fromNormals, toPoints } = coordinatesOf(variables, (j) => !gammas[j]);
  const inputs = gammas.map((gamma, j) => (gamma && !isScore[j] ? gamma : NORMAL_SCORE));
  if (isScore.every(Boolean)) return { inputs, fromNormals, evaluator: onNormals };
  const { cost, derive } = onNormals;
  return {
    inputs,
    fromNormals,
    evaluator: onCoordinates({ ...evaluator, cost, derive }, toPoints),
  };
}

/** Each input refitted in its own exponential family, or in normal space, by least squares. */
export const efficient: Method<z.output<typeof schema>, EfficientProposal> = {
  schema,
  plan(model, options, context) {
    const { inputs, fromNormals, evaluator } = onKernels(model);
    const aim = aimOf(evaluator, inputs.length);
    const rng = context.rng.fork("efficient");
    const name = "efficient importance sampling";
    return planFit(
      model,
      { ...options, name },
      context,
      (samples) => efficientSampling.pilot(rng, inputs, aim, { ...options, samples }),
      (plan, normals) => {
        const { target, proposal } = efficientDensities(plan);
        return logWeightsOf(target, proposal, fromNormals(normals));
      },
    );
  },
  sampler: (model, plan) =>
    importanceSampler({ ...onKernels(model).evaluator, ...efficientDensities(plan) }),
};
