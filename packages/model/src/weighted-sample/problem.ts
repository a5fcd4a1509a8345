import {
  parseInput,
  solve,
  weightDiagnostics,
  type Analysis,
  type Result,
  type Rng,
  type RunOptions,
  type Summary,
  type Tally,
} from "@is/core";
import { estimateMean } from "../estimation/estimation.js";
import { resampledTables } from "../estimation/resampling.js";
import { checkSummaries, estimateSummaries } from "../estimation/summaries.js";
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
  checkSummaries(sample, tally.layout.outputs);
  const means = tally.layout.outputs.map(
    ({ name }) => [name, estimateMean(tally, name, sample)] as const,
  );
  const summaries = estimateSummaries(tally, sample, { means: new Map(means) });
  return {
    ...resampledTables(tally, sample.resample, rng.uniform()),
    method: describe(tally),
    estimates: Object.fromEntries([...means, ...summaries]),
    diagnostics: weightDiagnostics(tally),
    details: { rows: tally.count },
  };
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
export function weightedSample({
  seed,
  ...input
}: WeightedSampleInput & Pick<RunOptions, "seed">): Result {
  return solve(weightedSampleProblem, parseInput(schema, input), { seed });
}
