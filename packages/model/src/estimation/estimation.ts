import { estimateOutput, type Estimate, type EstimateOptions, type Tally } from "@is/core";
import { estimatorFrom, estimatorSchema, type EstimatorSpec } from "./estimator.js";

/** How the draws of any `model/` problem become estimates. */
export interface Estimation {
  /** The default is `"auto"`. */
  readonly estimator?: EstimatorSpec;
}

export const estimationFields = {
  estimator: estimatorSchema.optional(),
};

export function needsDraws({ estimator }: Estimation): boolean {
  const chosen = estimatorFrom(estimator);
  return chosen !== "auto" && chosen.needsDraws === true;
}

/** The estimate of one output's mean. */
export function estimateMean(
  tally: Tally,
  name: string,
  estimation: Estimation,
  evidence: Pick<EstimateOptions, "secondOpinion" | "doubts"> = {},
): Estimate {
  return estimateOutput(tally, name, {
    ...evidence,
    estimator: estimatorFrom(estimation.estimator),
  });
}
