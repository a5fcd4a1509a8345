import { readFileSync } from "node:fs";
import { estimateAll, importanceSampler, normal, weightDiagnostics } from "#is/core";
import type { Plugin, Problem } from "#is/core";
import * as z from "#zod";

const schema = z.strictObject({
  mean: z.number().default(0),
  sd: z.number().positive().default(1),
  threshold: z.number(),
});

type Input = z.infer<typeof schema>;

interface Plan extends Input {
  /** The mean of the proposal. */
  centre: number;
}

/** P(X > threshold) for a normal X, sampled from the same normal moved to the threshold. */
const tail: Problem<Input, Plan> = {
  name: "PLUGIN_NAME/tail",
  description: "The chance that a normal variable passes a threshold",
  template: readFileSync(new URL("examples/tail.yaml", import.meta.url), "utf8"),
  schema,
  defaultSamples: () => 100_000,

  // Runs once, and does any pilot work. The plan travels to threads and workers, so keep it JSON.
  plan: ({ mean, sd, threshold }) => ({
    plan: { mean, sd, threshold, centre: Math.max(mean, threshold) },
    evaluations: 0,
  }),

  // Runs on every thread. It works on columns of draws, and uses nothing but the plan.
  sampler: ({ mean, sd, threshold, centre }) =>
    importanceSampler({
      target: normal({ mean, sd }),
      proposal: normal({ mean: centre, sd }),
      outputs: [{ name: "probability", range: [0, 1] }],
      evaluate([x], [passed]) {
        for (let i = 0; i < x.length; i++) passed[i] = x[i] > threshold ? 1 : 0;
      },
    }),

  // The proposal neglects all that lies below the threshold, so the weights are not renormalised.
  summarise: (_plan, tally) => ({
    method: "mean shift",
    estimates: estimateAll(tally, { estimator: "integration" }),
    diagnostics: weightDiagnostics(tally),
    details: {},
  }),
};

export const plugin: Plugin = {
  name: "PLUGIN_NAME",
  apiVersion: 1,
  problems: [tail],
  // True values must come from outside the plugin. These are erfc(z / √2) / 2, at z = 1 and z = 5.
  cases: () => [
    {
      name: "one-sd",
      problem: tail.name,
      input: { threshold: 1 },
      samples: 10_000,
      truth: { probability: 0.15865525393145707 },
    },
    {
      name: "five-sd",
      problem: tail.name,
      input: { mean: 10, sd: 2, threshold: 20 },
      samples: 10_000,
      truth: { probability: 2.866515718791939e-7 },
    },
  ],
};
