import { ask, warned } from "@is/core";
import { estimateEfficiency, withCandidates, type Candidate } from "@is/core/targets";
import { changedMarginals, changesSchema, mappingSchema, type Changes } from "@is/variables";
import * as z from "zod";
import type { Extension, Run } from "../extensions/extension.js";
import { withPoints } from "../extensions/points.js";
import { DEFAULT_DEFENSIVE, shareSchema } from "../methods/share.js";
import { requireFew } from "./references.js";

export interface EfficiencyInput {
  /** Proposals to rate. One without `variables` is the run's own, with another share of the target. */
  readonly efficiency?: Record<string, { variables?: Changes; defensive?: number }>;
}

const candidateSchema = z.strictObject({
  variables: changesSchema.optional(),
  defensive: shareSchema.optional(),
});

function candidatesOf(run: Run<EfficiencyInput>): Candidate[] {
  const { proposal, efficiency = {} } = run.input;
  const used = proposal?.method === "given" ? (proposal.variables as Changes) : undefined;
  return Object.entries(efficiency).map(
    ([name, { variables = used, defensive = DEFAULT_DEFENSIVE }]) => ({
      name,
      defensive,
      proposal:
        variables &&
        run.model.variables.join(
          changedMarginals(run, variables, ["efficiency", name, "variables"]),
        ),
    }),
  );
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
