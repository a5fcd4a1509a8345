import { parseInput, solve, type Problem, type Result, type RunOptions } from "@is/core";
import {
  halfSpaceDefaultSamples,
  halfSpaceSampler,
  halfSpaceSchema,
  planHalfSpace,
  summariseHalfSpace,
  type HalfSpaceInput,
  type HalfSpacePlan,
} from "./half-space/steps.js";
import { shieldingTemplate } from "./template.js";

export type ShieldingInput = HalfSpaceInput;

export const shieldingProblem: Problem<ShieldingInput, HalfSpacePlan> = {
  name: "reliability/shielding",
  description: "The probability that a particle gets through a shield",
  template: shieldingTemplate,
  schema: halfSpaceSchema,
  defaultSamples: halfSpaceDefaultSamples,
  plan: (input) => ({ plan: planHalfSpace(input), evaluations: 0 }),
  sampler: halfSpaceSampler,
  summarise: summariseHalfSpace,
};

/** Estimates the probability that a particle escapes a shield, as `estimates.probability`. */
export function shielding({
  samples,
  relativeError,
  seed,
  keepDraws,
  ...input
}: ShieldingInput & RunOptions): Result {
  const options = { samples, relativeError, seed, keepDraws };
  return solve(shieldingProblem, parseInput(shieldingProblem.schema, input), options);
}
