import {
  fitInternal,
  fitInternalByVariance,
  internalDistribution,
  internalFamilies,
  internalLogWeights,
  internalSampler,
  learntDensity,
  type InternalBase,
  type InternalClass,
  type InternalSampling,
  type InternalSpec,
} from "@is/adaptive";
import { ask, createColumns, InputError, within, type PlanContext } from "@is/core";
import { addScaled, normalised, sumOf } from "@is/math";
import * as z from "zod";
import type { Model } from "@is/variables";
import { warning } from "../warnings.js";
import { learn, learntLogWeights } from "./auto.js";
import { DEFAULT_DEFENSIVE, shareSchema } from "./share.js";
import type { Method } from "./method.js";
import { checked, secondOpinions } from "./second-opinion.js";

const schema = z.strictObject({
  method: z.literal("internal"),
  family: z.enum(internalFamilies).optional(),
  shape: z.number().optional(),
  parameter: z.union([z.number(), z.array(z.number())]).optional(),
  fit: z.enum(["cross-entropy", "variance"]).optional(),
  classes: z
    .union([z.enum(["one", "variables"]), z.array(z.union([z.string(), z.number()]))])
    .optional(),
  defensive: shareSchema.optional(),
  secondOpinion: z.boolean().optional(),
});

type Options = z.output<typeof schema>;

const PILOT_SHARE = 0.25;
const MAX_PILOT = 6000;
const MAX_TRIAL = 2000;

/** With fewer, a run that misses the largest weights looks healthy, and understates its error. */
const MIN_EFFECTIVE_HITS = 200;

const POOR_FIT = `The pilot predicts fewer than ${MIN_EFFECTIVE_HITS} effective hits from this family, so the error may be understated. Use another family, more samples, or method: auto.`;

function listed(
  base: InternalBase,
  parameter: number | number[],
  dimension: number,
): InternalSpec[] {
  const values = Array.isArray(parameter)
    ? parameter
    : Array.from({ length: dimension }, () => parameter);
  if (values.length !== dimension)
    throw new InputError(
      `There are ${values.length} parameters for ${dimension} inputs. Give one for each, or a single number.`,
      ["parameter"],
    );
  const inputs = values.map((value) => ({ ...base, parameter: value }));
  for (const input of inputs) internalDistribution(input);
  return inputs;
}

/** The inputs of a fit by variance, with their classes. Null for a fit by cross-entropy, or none. */
function classesOf(model: Model, base: InternalBase, options: Options): InternalClass[] | null {
  const { parameter, fit, classes } = options;
  if (parameter !== undefined && fit !== undefined)
    throw new InputError("Give the parameter or a fit that finds it, but not both.", ["fit"]);
  if (fit !== "variance") {
    if (classes === undefined) return null;
    throw new InputError("Only fit: variance shares parameters. Add that, or remove classes.", [
      "classes",
    ]);
  }
  const { labels } = model.variables;
  if (Array.isArray(classes) && classes.length !== labels.length)
    throw new InputError(
      `There are ${classes.length} classes for ${labels.length} inputs. Name one for each input.`,
      ["classes"],
    );
  return labels.map((label, j) => {
    if (classes === "variables") return { ...base, class: label.split("[")[0] };
    return { ...base, class: classes === "one" ? classes : classes?.[j] };
  });
}

/** Each output's weight × |output|, scaled to sum to 1. Undefined values count for nothing. */
const termsOf = (logWeights: Float64Array, outputs: readonly Float64Array[]): Float64Array[] =>
  outputs.map(
    (output) =>
      normalised(
        output.map((y, i) =>
          Number.isFinite(y) ? Math.log(Math.abs(y)) + logWeights[i] : -Infinity,
        ),
      ).weights,
  );

/** Weight × output², summed over the outputs so that their relative variances count equally. */
const squaresOf = (logWeights: Float64Array, terms: readonly Float64Array[]): Float64Array =>
  normalised(
    logWeights.map((log, i) => {
      const sum = terms.reduce((total, column) => total + column[i] ** 2, 0);
      return sum > 0 ? Math.log(sum) - log : -Infinity;
    }),
  ).weights;

interface Fitting {
  readonly base: InternalBase;
  readonly classes: readonly InternalClass[] | null;
  readonly defensive: number;
}

/** Fits the parameters to a trial study, drawn from a small automatic proposal so that it reaches rare events. */
function* fitted(model: Model, { base, classes, defensive }: Fitting, context: PlanContext) {
  const { rng, samples } = context;
  const { dimension } = model.variables.joint;
  const budget = Math.min(MAX_PILOT, Math.ceil(PILOT_SHARE * samples));
  const pilot = yield* learn(model, { rng: rng.fork("pilot"), samples: budget });
  const size = Math.max(1, Math.min(MAX_TRIAL, budget - pilot.evaluations));
  const normals = createColumns(dimension, size);
  const outputs = createColumns(model.onNormals.outputs.length, size);
  learntDensity(pilot.proposal).draw(rng.fork("trial"), normals);
  yield* ask(size, () => model.onNormals.evaluate(normals, outputs));
  const logWeights = learntLogWeights(pilot.proposal, normals);
  const terms = termsOf(logWeights, outputs);
  const importance = new Float64Array(size);
  for (const column of terms) addScaled(importance, column, 1);
  let inputs: InternalSpec[] = [];
  if (classes)
    inputs = yield* fitInternalByVariance.pilot(classes, normals, squaresOf(logWeights, terms));
  else
    for (const scores of normals) inputs.push(yield* fitInternal.pilot(base, scores, importance));

  // An event's effective hits are n·p² / E[W; event].
  const p = sumOf(logWeights.map((log, i) => importance[i] && Math.exp(log))) / size;
  const ownLogs = internalLogWeights({ inputs, defensive }, normals);
  const meanWeight = sumOf(importance.map((share, i) => share && share * Math.exp(ownLogs[i])));
  const poor = model.evaluator.event && samples * p < MIN_EFFECTIVE_HITS * meanWeight;
  const doubts = poor ? [warning("poor-fit", "caution", POOR_FIT)] : [];
  return { inputs, evaluations: pilot.evaluations + size, doubts };
}

/** Biases the uniform number behind each input (Hesterberg 6.4). */
export const internal: Method<Options, InternalSampling> = {
  schema,
  *plan(model, options, context) {
    const { family = "normal", shape, parameter, defensive = DEFAULT_DEFENSIVE } = options;
    const base = shape === undefined ? { family } : { family, shape };
    // Checked first, so that a bad shape is refused before any pilot work.
    const stated = within(["proposal"], () =>
      listed(base, parameter ?? 0, model.variables.joint.dimension),
    );
    const classes = within(["proposal"], () => classesOf(model, base, options));
    const { inputs, ...work } =
      parameter === undefined
        ? yield* fitted(model, { base, classes, defensive }, context)
        : { inputs: stated, evaluations: 0 };
    const plan = { inputs, defensive };
    const description = `internal ${family} distributions${defensive > 0 ? `, defensive share ${defensive}` : ""}`;
    const details = { parameters: inputs.map((input) => input.parameter) };
    const check = yield* secondOpinions(model, options, context);
    return checked({ ...work, plan, description, details }, check, context, (normals) =>
      internalLogWeights(plan, normals),
    );
  },
  sampler: ({ onNormals }, plan) => internalSampler(plan, onNormals),
};
