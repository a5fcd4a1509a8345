import type { Estimate } from "../contracts/estimate.js";
import type { Estimator } from "../contracts/estimator.js";
import { estimateMean, type MeanOptions } from "../estimators/estimate-mean.js";
import type { Tally } from "../tally/tally.js";
import { resolveEstimator } from "./estimators.js";

export interface EstimateOptions extends Omit<MeanOptions, "estimator"> {
  /** `"auto"` (the default), a built-in estimator's name, or one of your own. */
  readonly estimator?: string | Estimator;
}

/** The expectation of one output, with its error and its verdict. */
export function estimateOutput(
  tally: Tally,
  output: string | number,
  options: EstimateOptions = {},
): Estimate {
  return estimateMean(tally, output, {
    ...options,
    estimator: resolveEstimator(options.estimator),
  });
}

/** The expectation of every output but those for internal use, by name. */
export function estimateAll(tally: Tally, options?: EstimateOptions): Record<string, Estimate> {
  return Object.fromEntries(
    tally.layout.outputs.flatMap(({ name }, j) =>
      name.startsWith("\0") ? [] : [[name, estimateOutput(tally, j, options)]],
    ),
  );
}
