import { estimateOutput, intervalKinds, weightDiagnostics } from "@is/core";
import type { Estimate, EstimateOptions, IntervalKind, Sampler, Summary, Tally } from "@is/core";
import * as z from "zod";
import type { Doubt } from "../methods/doubts.js";
import { estimatorFrom, estimatorSchema, type EstimatorSpec } from "./estimator.js";
import { resampledTables, resampleSchema, type ResampleSpec } from "./resampling.js";
import { estimateSummaries, summariesSchema, type SummariesInput } from "./summaries.js";

/** How the draws of any `model/` problem become estimates. */
export interface Estimation extends SummariesInput {
  /** The default is `"auto"`. */
  readonly estimator?: EstimatorSpec;
  /** Offers the table `resampled`. */
  readonly resample?: ResampleSpec;
  /** The default is `"skew"`. */
  readonly interval?: IntervalKind;
  /** Adds each estimate's estimated bias. */
  readonly bias?: boolean;
}

export const estimationFields = {
  estimator: estimatorSchema.optional(),
  summaries: summariesSchema.optional(),
  resample: resampleSchema.optional(),
  interval: z.enum(intervalKinds).optional(),
  bias: z.boolean().optional(),
};

/** What a sampler must keep for these estimates. */
export function keptFor(estimation: Estimation): Pick<Sampler, "keepDraws" | "keepMetaweights"> {
  const { estimator, summaries, resample } = estimation;
  const chosen = estimatorFrom(estimator);
  const { needsDraws = false, needsMetaweights = false } = chosen === "auto" ? {} : chosen;
  return {
    keepDraws: Boolean(summaries || resample) || needsDraws,
    keepMetaweights: needsMetaweights,
  };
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
    interval: estimation.interval,
    bias: estimation.bias,
  });
}

/** The outputs' means, with the summaries and the resampled table that are asked for. */
export function summaryOf(
  tally: Tally,
  estimation: Estimation,
  means: ReadonlyMap<string, Estimate>,
  resamplingSeed: number,
  doubts?: readonly Doubt[],
): Omit<Summary, "method" | "details"> {
  return {
    ...resampledTables(tally, estimation.resample, resamplingSeed),
    estimates: Object.fromEntries([
      ...means,
      ...estimateSummaries(tally, estimation, means, doubts),
    ]),
    diagnostics: weightDiagnostics(tally),
  };
}
