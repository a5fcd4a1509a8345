import { estimators, type Estimator } from "@is/core";
import { z } from "zod";

/** The `estimator` field of a problem file. */
export type EstimatorSpec = string;

export const estimatorSchema: z.ZodType<EstimatorSpec> = z.enum(["auto", ...estimators.keys()]);

export function estimatorFrom(spec: EstimatorSpec = "auto"): Estimator | "auto" {
  return estimators.get(spec) ?? "auto";
}
