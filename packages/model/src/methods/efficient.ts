import {
  efficientDensities,
  efficientSampling,
  type EfficientKernel,
  type EfficientProposal,
} from "@is/adaptive";
import { importanceSampler, scratchColumns, type Distribution, type Points } from "@is/core";
import type { Evaluator, Model } from "@is/variables";
import * as z from "zod";
import { aimOf, fittingOptions, planFit } from "./fitted.js";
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
function onKernels({ variables, evaluator, onNormals }: Model): {
  inputs: EfficientKernel[];
  evaluator: Evaluator;
} {
  const linked = new Set(variables.correlations().linked);
  const inputs = variables.marginals.map(
    (marginal, j) => (linked.has(j) ? undefined : gammaOf(marginal)) ?? NORMAL_SCORE,
  );
  if (inputs.every((input) => input === NORMAL_SCORE)) return { inputs, evaluator: onNormals };

  const scratch = scratchColumns(inputs.length);
  const zeros = scratchColumns(1);
  function valuesAt(points: Points): Points {
    const isScore = (j: number): boolean => inputs[j] === NORMAL_SCORE;
    const values = scratch(points[0].length);
    if (linked.size > 0) {
      const [zero] = zeros(points[0].length);
      const scores = points.map((column, j) => (isScore(j) ? column : zero));
      variables.joint.fromNormals(scores, values);
    } else
      variables.marginals.forEach((marginal, j) => {
        if (isScore(j)) marginal.fromNormal(points[j], values[j]);
      });
    return points.map((column, j) => (isScore(j) ? values[j] : column));
  }
  const { event } = evaluator;
  return {
    inputs,
    evaluator: {
      ...onNormals,
      evaluate: (points, out) => evaluator.evaluate(valuesAt(points), out),
      event: event && {
        branches: event.branches,
        margins: (points, out) => event.margins(valuesAt(points), out),
      },
    },
  };
}

/** Each input refitted in its own exponential family, or in normal space, by least squares. */
export const efficient: Method<z.output<typeof schema>, EfficientProposal> = {
  schema,
  plan(model, options, context) {
    const { inputs, evaluator } = onKernels(model);
    const aim = aimOf(evaluator, inputs.length);
    const place = (normals: Points): Points =>
      normals.map((column, j) => {
        if (inputs[j] === NORMAL_SCORE) return column;
        const values = new Float64Array(column.length);
        model.variables.marginals[j].fromNormal(column, values);
        return values;
      });
    const name = "efficient importance sampling";
    return planFit(
      model,
      { ...options, name },
      context,
      (samples) =>
        efficientSampling(context.rng.fork("efficient"), inputs, aim, { ...options, samples }),
      (plan, normals) => {
        const { target, proposal } = efficientDensities(plan);
        return logWeightsOf(target, proposal, place(normals));
      },
    );
  },
  sampler: (model, plan) =>
    importanceSampler({ ...onKernels(model).evaluator, ...efficientDensities(plan) }),
};
