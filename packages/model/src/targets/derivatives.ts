import { estimateOutput, within } from "@is/core";
import { scoreFunction, withDerivatives, type Score } from "@is/core/targets";
import { changed, specOf } from "@is/variables";
import * as z from "zod";
import type { Extension, Run } from "../extensions/extension.js";
import { withPoints } from "../extensions/points.js";
import { fitBaselines } from "./baselines.js";
import { parameterAt, requireFew, unknownParameter } from "./references.js";

export interface DerivativeInput {
  /** Parameters, such as `load.mean`, to differentiate every estimate by. */
  readonly derivatives?: string[];
}

/** The pilot that fits the baselines gets this share of what is unspent, up to `most` draws. */
const PILOT = { share: 0.1, most: 4096 };

const referencesOf = ({ input }: Run<DerivativeInput>): string[] => [...new Set(input.derivatives)];

function scoresOf(run: Run<DerivativeInput>): { name: string; score: Score }[] {
  const { variables } = run.model;
  return referencesOf(run).map((name) => {
    const path = ["derivatives", run.input.derivatives?.indexOf(name) ?? 0];
    const { variable, parameter, value } = parameterAt(run, name, path);
    const spec = specOf(run, variable, path);
    if (value === undefined) throw unknownParameter(spec, parameter, path);
    const columns = new Set(variables.columnsOf(variable, path));
    const score = within(path, () =>
      scoreFunction({
        value,
        family: (moved) => changed(spec, { [parameter]: moved }),
        joint: (marginal) =>
          variables.join(variables.marginals.map((own, j) => (columns.has(j) ? marginal : own))),
      }),
    );
    return { name, score };
  });
}

/** `derivatives`: the slope of each estimate in some parameters, by the score function. */
export const derivatives: Extension<DerivativeInput, number[][]> = {
  fields: { derivatives: z.array(z.string()).optional() },
  plan(run, { rng, samples }) {
    requireFew(run, referencesOf(run).length, "derivatives");
    return fitBaselines(rng, withPoints(run), {
      scores: scoresOf(run),
      outputs: run.model.evaluator.outputs.length,
      draws: Math.min(PILOT.most, Math.floor(PILOT.share * samples)),
    });
  },
  sampler: (run, baselines) =>
    withDerivatives(withPoints(run), {
      scores: scoresOf(run),
      outputs: run.model.evaluator.outputs.length,
      baselines,
    }),
  estimator:
    (run, tally) =>
    ({ name, doubts }) =>
      referencesOf(run)
        .map((reference) => `d(${name})/d(${reference})`)
        .map((key) => [key, estimateOutput(tally, key, { doubts })]),
};
