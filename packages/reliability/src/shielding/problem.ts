import { InputError, libraryCall, parseInput, piloted } from "@is/core";
import type { Problem, RunOptions, TypedResult } from "@is/core";
import * as z from "zod";
import { halfSpaceSampler, type HalfSpacePlan } from "./half-space/samplers.js";
import {
  halfSpaceDefaultSamples,
  halfSpaceSchema,
  planHalfSpace,
  summariseHalfSpace,
  type HalfSpaceDetails,
  type HalfSpaceInput,
} from "./half-space/steps.js";
import type { Goal } from "./slab/importance.js";
import { planSlab } from "./slab/pilot.js";
import { slabDefaultSamples, slabFields, type SlabInput, type SlabPlan } from "./slab/plan.js";
import { slabSampler } from "./slab/sampler.js";
import { summariseSlab, type SlabDetails } from "./slab/summary.js";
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
  plan: /* @__PURE__ */ piloted(function* (input, context) {
    if (isSlab(input)) return yield* planSlab(input, context);
    return { plan: planHalfSpace(halfSpaceOf(input)), evaluations: 0 };
  }),
  sampler: (plan) => ("faces" in plan ? slabSampler(plan) : halfSpaceSampler(plan)),
  summarise: (plan, tally) =>
    "faces" in plan ? summariseSlab(plan, tally) : summariseHalfSpace(plan, tally),
};

/** Estimates the chance of escape from a half-infinite shield, or a particle's fates in a slab. */
export const shielding = /* @__PURE__ */ libraryCall<
  ShieldingInput & RunOptions,
  TypedResult<"probability" | Goal, HalfSpaceDetails & Partial<SlabDetails>>
>(shieldingProblem);
