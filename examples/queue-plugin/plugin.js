import { estimateAll, weightDiagnostics } from "@is/core";
import * as z from "zod";

const overflow = {
  name: "queue/overflow",
  description: "The chance that a single-server queue fills its buffer before it empties",
  template: `problem: queue/overflow
arrival: 1 # packets a second, at random
service: 2 # packets a second, with exponential service times
buffer: 40 # packets that fill the queue, counting the one in service
`,
  schema: z
    .strictObject({
      arrival: z.number().positive(),
      service: z.number().positive(),
      buffer: z.int().min(2).max(10_000),
    })
    .refine(({ arrival, service }) => arrival < service, {
      path: ["arrival"],
      error: "Give an arrival rate below the service rate, or overflow is not rare.",
    }),
  defaultSamples: ({ buffer }) => Math.min(100_000, Math.round(2e7 / buffer)),

  // Swapping the two rates makes the queue fill in the way that it does when it overflows.
  plan: ({ arrival, service, buffer }) => ({
    plan: {
      buffer,
      chanceUp: 1 / (1 + arrival / service),
      logLoad: Math.log(arrival) - Math.log(service),
    },
    evaluations: 0,
  }),

  sampler: ({ buffer, chanceUp, logLoad }) => ({
    outputs: [{ name: "overflow", range: [0, 1] }],
    normalization: "partial",
    cost: 20 * buffer,
    sample(rng, { size, logWeights: [logWeight], outputs: [overflowed] }) {
      for (let i = 0; i < size; i++) {
        let length = 1;
        while (length > 0 && length < buffer) length += rng.uniform() < chanceUp ? 1 : -1;
        // Each arrival multiplies the weight by the load, and each departure divides it.
        logWeight[i] = length === buffer ? (buffer - 1) * logLoad : -Infinity;
        overflowed[i] = length === buffer ? 1 : 0;
      }
    },
  }),

  summarise: (plan, tally) => ({
    method: "swapped rates",
    estimates: estimateAll(tally),
    diagnostics: weightDiagnostics(tally),
    details: { load: Math.exp(plan.logLoad) },
  }),
};

// The gambler's ruin formula gives the true values.
const known = (arrival, service, buffer) => ({
  name: `load ${arrival / service}, buffer ${buffer}`,
  problem: overflow.name,
  input: { arrival, service, buffer },
  samples: 4000,
  truth: { overflow: (service / arrival - 1) / ((service / arrival) ** buffer - 1) },
});

export default {
  name: "queue",
  apiVersion: 1,
  problems: [overflow],
  cases: () => [known(1, 2, 40), known(9, 10, 25)],
};
