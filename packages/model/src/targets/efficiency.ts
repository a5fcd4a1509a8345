import { ask, warned } from "@is/core";
import { estimateEfficiency, withCandidates, type Candidate } from "@is/core/targets";
import { changedMarginals, changesSchema, mappingSchema, type Changes } from "@is/variables";
import * as z from "zod";
import type { Extension, Run } from "../extensions/extension.js";
import { withPoints } from "../extensions/points.js";
import { DEFAULT_DEFENSIVE, shareSchema } from "../methods/share.js";
import { uncovered } from "./list.js";
import { requireFew } from "./references.js";

export interface EfficiencyInput {
  /** Proposals to rate. One without `variables` is the run's own, with another share of the target. */
  readonly efficiency?: Record<
    string,
    { variables?: Changes; defensive?: number; estimator?: Candidate["estimator"] }
  >;
}

const candidateSchema = z.strictObject({
  variables: changesSchema.optional(),
  defensive: shareSchema.optional(),
  estimator: z.enum(["integration", "ratio", "regression"]).optional(),
});

function candidatesOf(run: Run<EfficiencyInput>): Candidate[] {
  const { proposal, efficiency = {} } = run.input;
  const used = proposal?.method === "given" ? (proposal.variables as Changes) : undefined;
  return Object.entries(efficiency).map(([name, entry]) => {
    const { variables = used, defensive = DEFAULT_DEFENSIVE, estimator } = entry;
    if (!variables) return { name, defensive, estimator };
    const marginals = changedMarginals(run, variables, ["efficiency", name, "variables"]);
    return {
      name,
      defensive,
      estimator,
      proposal: run.model.variables.join(marginals),
      // With correlation, the marginals give only a bound, which is exact when it is 0.
      uncovered: uncovered(marginals, run.model.variables.marginals) === 0 ? 0 : undefined,
    };
  });
}

/** `efficiency`: the gain over plain Monte Carlo that other proposals would have had. */
export const efficiency: Extension<EfficiencyInput, null> = {
  fields: { efficiency: mappingSchema(candidateSchema).optional() },
  plan(run) {
    requireFew(run, candidatesOf(run).length, "efficiency");
    return ask(0, () => ({ plan: null, evaluations: 0 }));
  },
  sampler: (run) =>
    withCandidates(withPoints(run), {
      target: run.model.variables.joint,
      candidates: candidatesOf(run),
    }),
  estimator(run, tally) {
    const candidates = candidatesOf(run);
    return ({ name, doubts }) =>
      candidates.map((candidate) => [
        `efficiency(${name})@${candidate.name}`,
        warned(estimateEfficiency(tally, name, candidate), ...doubts),
      ]);
  },
};
