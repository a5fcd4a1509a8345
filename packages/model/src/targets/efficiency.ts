import { requireFew } from "./references.js";
import { derive, withWarning, type Estimate } from "@is/core";
import { estimateEfficiency, withCandidates, type Candidate } from "@is/core/targets";
import { changedMarginals, changesSchema, mappingSchema, type Changes } from "@is/variables";
import * as z from "zod";
import type { Extension, Run } from "../extensions/extension.js";
import { withPoints } from "../extensions/points.js";
import { doubtsAbout } from "../methods/doubts.js";
import { DEFAULT_DEFENSIVE } from "../methods/given/share.js";

export interface EfficiencyInput {
  /** Proposals to rate. One without `variables` is the run's own, with another share of the target. */
  readonly efficiency?: Record<string, { variables?: Changes; defensive?: number }>;
}

const candidateSchema = z.strictObject({
  variables: changesSchema.optional(),
  defensive: z.number().min(0).lt(1).optional(),
});

function candidatesOf(run: Run): Candidate[] {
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
export const efficiency: Extension<null> = {
  fields: { efficiency: mappingSchema(candidateSchema).optional() },
  plan(run) {
    requireFew(run, candidatesOf(run).length, "efficiency");
    return { plan: null, evaluations: 0 };
  },
  sampler: (run) =>
    withCandidates(withPoints(run), {
      target: run.model.variables.joint,
      candidates: candidatesOf(run),
    }),
  summarise(run, _plan, tally, summary) {
    const candidates = candidatesOf(run);
    const added = run.model.evaluator.outputs.flatMap(({ name }) =>
      candidates.map((candidate): [string, Estimate] => {
        const estimate = doubtsAbout(name, run.findings.doubts).reduce(
          (judged, doubt) => withWarning(judged, "caution", doubt),
          estimateEfficiency(tally, name, candidate),
        );
        return [
          `efficiency(${name})@${candidate.name}`,
          derive(estimate, [summary.estimates[name]], "output"),
        ];
      }),
    );
    return { ...summary, estimates: { ...summary.estimates, ...Object.fromEntries(added) } };
  },
};
