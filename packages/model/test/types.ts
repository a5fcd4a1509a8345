// Compiled, and never run: what the compiler must accept and refuse.
import type { Estimate, Result } from "@is/core";
import { expectation, probability, weightedSample } from "../src/index.js";
import type { DensityInput, ExpectationInput, ProbabilityInput } from "../src/index.js";

declare const key: string;
declare const inputs: { event: ProbabilityInput; means: ExpectationInput | DensityInput };
const variables = { x: { dist: "normal", mean: 0, sd: 1 } } as const;

const event = probability({ variables, event: ({ x }) => x > 3, seed: 1 });
const means = await expectation.async({
  variables,
  define: { twice: { function: async (point: { x: number }) => 2 * point.x, seconds: 1 } },
  outputs: { cost: ({ x }) => x * x, loss: "twice" },
});
const sample = weightedSample({ data: { w: [1], y: [1] }, weight: "w", outputs: "y" });

export const estimates: Estimate[] = [
  event.estimates.probability,
  event.estimates[key],
  event.estimates["probability@x.mean=1"],
  event.estimates["d(probability)/d(x.mean)"],
  event.estimates["efficiency(probability)@wide"],
  means.estimates.cost,
  means.estimates["loss.sd"],
  means.estimates["loss@wide"],
  means.estimates.normalizingConstant,
  expectation(inputs.means).estimates.anything,
  sample.estimates.y,
];
export const results: Result[] = [event, means, sample, probability(inputs.event)];
export const counts: number[] = [event.details.pilotEvaluations, sample.details.rows];

export const refused = [
  // @ts-expect-error A misspelt name.
  event.estimates.probabilty.value,
  // @ts-expect-error No output has this name.
  means.estimates.cots.value,
  // @ts-expect-error A function gives a number, a boolean or named results.
  probability({ variables, event: () => "yes" }),
  // @ts-expect-error A density is a formula.
  expectation({ density: () => 1, domain: { x: [0, 1] }, outputs: { x: "x" } }),
];
