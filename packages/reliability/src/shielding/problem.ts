import {
  InputError,
  parseInput,
  solve,
  type Problem,
  type Result,
  type RunOptions,
} from "@is/core";
import * as z from "zod";
import {
  halfSpaceDefaultSamples,
  halfSpaceSampler,
  halfSpaceSchema,
  planHalfSpace,
  summariseHalfSpace,
  type HalfSpaceInput,
  type HalfSpacePlan,
} from "./half-space/steps.js";
import {
  planSlab,
  slabDefaultSamples,
  slabFields,
  slabSampler,
  summariseSlab,
  type SlabInput,
  type SlabPlan,
} from "./slab/index.js";
import { shieldingTemplate } from "./template.js";

export type ShieldingInput = HalfSpaceInput | (SlabInput & Required<Pick<SlabInput, "layers">>);

const schema = z.strictObject({ ...halfSpaceSchema.partial().shape, ...slabFields });

type Fields = z.infer<typeof schema>;

/** Tells the two geometries apart by `layers`, and refuses the fields of the other one. */
function isSlab(input: Fields): boolean {
  const hasLayers = input.layers !== undefined;
  const foreign = hasLayers ? halfSpaceSchema.shape : slabFields;
  for (const [name, value] of Object.entries(input)) {
    if (value === undefined || !Object.hasOwn(foreign, name)) continue;
    const owner = hasLayers
      ? 'a half-infinite shield, which has no "layers"'
      : 'a slab of "layers"';
    throw new InputError(`This field is for ${owner}. Remove it.`, [name]);
  }
  return hasLayers;
}

function halfSpaceOf({ absorption, depth, method, weight, innerSamples }: Fields): HalfSpaceInput {
  return parseInput(halfSpaceSchema, { absorption, depth, method, weight, innerSamples });
}

export const shieldingProblem: Problem<Fields, HalfSpacePlan | SlabPlan> = {
  name: "reliability/shielding",
  description: "The probability that a particle gets through a shield",
  template: shieldingTemplate,
  schema,
  defaultSamples: (input) =>
    isSlab(input) ? slabDefaultSamples(input) : halfSpaceDefaultSamples(halfSpaceOf(input)),
  plan: (input, context) =>
    isSlab(input)
      ? planSlab(input, context)
      : { plan: planHalfSpace(halfSpaceOf(input)), evaluations: 0 },
  sampler: (plan) => ("faces" in plan ? slabSampler(plan) : halfSpaceSampler(plan)),
  summarise: (plan, tally) =>
    "faces" in plan ? summariseSlab(plan, tally) : summariseHalfSpace(plan, tally),
};

/** Estimates the chance of escape from a half-infinite shield, or a particle's fates in a slab. */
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
