import { createEstimator, estimators, within, type Estimator } from "@is/core";
import * as z from "zod";

/** The `estimator` field of a problem file: a name, or a name with options. */
export type EstimatorSpec = string | { readonly name: string; readonly [option: string]: unknown };

const positive = z.number().positive().optional();

/** The options of the estimators that take any. A bare name stands for the defaults. */
const OPTIONS: Partial<Record<string, z.ZodRawShape>> = {
  integration: { about: z.number().default(0) },
  exponential: { steps: z.int().optional() },
  truncated: { of: z.enum(["weight", "term"]).optional(), bound: positive },
  "weight-bounded": { level: z.number().optional(), bound: positive },
  metaweighted: {
    base: z.enum(["integration", "regression"]).optional(),
    component: z.int().min(1).optional(),
    coefficients: z.array(z.number()).optional(),
  },
};

const names = ["auto", ...estimators.keys()];
const [first, ...others] = names.map((name) =>
  z.strictObject({ ...OPTIONS[name], name: z.literal(name) }),
);

export const estimatorSchema: z.ZodType<EstimatorSpec> = z.union([
  z.enum(names),
  z.discriminatedUnion("name", [first, ...others]),
]);

/** `spec` has passed the schema. The estimator itself checks its options' values. */
export function estimatorFrom(spec: EstimatorSpec = "auto"): Estimator | "auto" {
  const { name, ...options } = typeof spec === "string" ? { name: spec } : spec;
  if (name === "auto") return name;
  return within(["estimator"], () => createEstimator(name, options as never));
}
