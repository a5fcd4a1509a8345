import { libraryCall } from "@is/core";
import type { Analysis, Rng, RunOptions, Summary, Tally, TypedResult } from "@is/core";
import { estimateMean, summaryOf } from "../estimation/estimation.js";
import { checkSummaries } from "../estimation/summaries.js";
import { schema, type Sample, type WeightedSampleInput } from "./input.js";
import { tallyOf } from "./tally.js";
import { template } from "./template.js";

function describe({ count, layout: { strata = [1], blockSize } }: Tally): string {
  const groups = [
    ...(strata.length > 1 ? [`${strata.length} strata`] : []),
    ...(blockSize === undefined ? [] : [`${count / blockSize} blocks`]),
  ];
  return `${count} given draws${groups.length > 0 ? ` in ${groups.join(" and ")}` : ""}`;
}

function analyse(sample: Sample, { rng }: { readonly rng: Rng }): Summary {
  const tally = tallyOf(sample);
  const { outputs } = tally.layout;
  checkSummaries(sample, outputs);
  const means = new Map(outputs.map(({ name }) => [name, estimateMean(tally, name, sample)]));
  const summary = summaryOf(tally, sample, means, rng.uniform());
  return { ...summary, method: describe(tally), details: { rows: tally.count } };
}

export const weightedSampleProblem: Analysis<Sample> = {
  name: "model/weighted-sample",
  description: "Means from weighted draws that were made elsewhere",
  template,
  schema,
  tables: ["data"],
  analyse,
};

/** Estimates the mean of each output column from weighted draws that you already have. */
export const weightedSample = /* @__PURE__ */ libraryCall<
  WeightedSampleInput & Pick<RunOptions, "seed">,
  TypedResult<string, { readonly rows: number }>
>(weightedSampleProblem);
