import { InputError, parseInput, piloted, type Problem } from "@is/core";
import { isName, type Scope } from "@is/formula";
import * as z from "zod";
import { questionFields, type Questions } from "./input.js";
import { fromLogDensity, type LogDensityInput } from "./model/index.js";
import { learn, usualSamples, type Learnt } from "./plan.js";
import { posteriorSampler } from "./sampler.js";
import { summarisePosterior } from "./summary.js";

/** A posterior as any unnormalised log density. Give `names`, `dimension` or both. */
export interface DensityInput extends Questions, Omit<LogDensityInput, "dimension"> {
  /** The coordinates' names. The default is `x[1]`, `x[2]` and so on. */
  readonly names?: readonly string[];
  readonly dimension?: number;
}

type DensityMethod = Omit<Problem<Questions, Learnt>, "description" | "template" | "schema">;

const bound = z.union([z.number(), z.literal([-Infinity, Infinity])]);

const schema = z.strictObject({
  names: z
    .array(z.string().refine(isName, "Use letters, digits and _, and start with a letter."))
    .refine((names) => new Set(names).size === names.length, "A name repeats. Give each once.")
    .optional(),
  dimension: z.int().min(1).optional(),
  logDensity: z.custom<DensityInput["logDensity"]>(
    (value) => typeof value === "function",
    "Give a function of a point. For a formula, use parameters and logLikelihood.",
  ),
  bounds: z.array(z.tuple([bound, bound])).optional(),
  starts: z.array(z.array(z.number())).optional(),
  ...questionFields,
});

/** The method for one log density, with its checked input. */
export function densityMethod(fields: unknown): { method: DensityMethod; input: Questions } {
  const input = parseInput(schema, fields);
  const { names, dimension = names?.length } = input;
  if (dimension === undefined)
    throw new InputError("Give the number of coordinates, or their names.", ["dimension"]);
  if (names && names.length !== dimension)
    throw new InputError(
      `There are ${names.length} names for ${dimension} coordinates. Give one for each.`,
      ["names"],
    );
  const scope: Scope = {
    inputs: names?.map((name) => ({ name })) ?? [{ name: "x", size: dimension }],
  };
  const posterior = { ...fromLogDensity({ ...input, dimension }), scope };
  const method: DensityMethod = {
    name: "bayes/posterior",
    defaultSamples: () => usualSamples(posterior),
    plan: piloted((questions, context) => learn(posterior, questions, context)),
    sampler: (learnt) => posteriorSampler(posterior, learnt),
    summarise: (learnt, tally) => summarisePosterior(posterior, learnt, tally),
  };
  return { method, input };
}
