import { createEstimator, estimators, parseInput, within, type Estimator } from "@is/core";
import * as z from "zod";

/** The `estimator` field of a problem file: a name, or a name with options. */
export type EstimatorSpec = string | { readonly name: string; readonly [option: string]: unknown };

/** An estimator's name, the schemas of its options, and how to make it from them. */
function entry<Shape extends z.ZodRawShape>(
  name: string,
  options: Shape,
  create: (options: z.output<z.ZodObject<Shape>>) => Estimator | "auto",
) {
  const optionsSchema = z.strictObject(options);
  return {
    name,
    schema: z.strictObject({ ...options, name: z.literal(name) }),
    create: (given: object) => create(parseInput(optionsSchema, given)),
  };
}

/** The estimators that take options. A bare name stands for the defaults. */
const WITH_OPTIONS: ReturnType<typeof entry>[] = [
  entry("integration", { about: z.number().default(0) }, (options) =>
    createEstimator("integration", options),
  ),
  entry("exponential", { steps: z.int().optional() }, (options) =>
    createEstimator("exponential", options),
  ),
  entry(
    "truncated",
    { of: z.enum(["weight", "term"]).optional(), bound: z.number().positive().optional() },
    (options) => createEstimator("truncated", options),
  ),
  entry(
    "weight-bounded",
    { level: z.number().optional(), bound: z.number().positive().optional() },
    (options) => createEstimator("weight-bounded", options),
  ),
  entry(
    "metaweighted",
    {
      base: z.enum(["integration", "regression"]).optional(),
      component: z.int().min(1).optional(),
      coefficients: z.array(z.number()).optional(),
    },
    (options) => createEstimator("metaweighted", options),
  ),
];

const entries = new Map(
  [
    entry("auto", {}, () => "auto"),
    ...Array.from(estimators, ([name, estimator]) => entry(name, {}, () => estimator)),
    ...WITH_OPTIONS,
  ].map((one) => [one.name, one]),
);

const nameSchema = z.enum([...entries.keys()]);
const [first, ...others] = Array.from(entries.values(), ({ schema }) => schema);

export const estimatorSchema: z.ZodType<EstimatorSpec> = z.union([
  nameSchema,
  z.discriminatedUnion("name", [first, ...others]),
]);

export function estimatorFrom(spec: EstimatorSpec = "auto"): Estimator | "auto" {
  if (spec === "auto") return spec;
  const { name, ...options } = typeof spec === "string" ? { name: spec } : spec;
  return within(["estimator"], () => entries.get(parseInput(nameSchema, name))!.create(options));
}
