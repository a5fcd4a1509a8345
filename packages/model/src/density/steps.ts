import { piloted, type Pilot, type Planned, type Problem } from "@is/core";
import * as ofVariables from "../run.js";
import type { DensityInput } from "./input.js";
import * as ofDensity from "./run.js";

type Input = ofVariables.ModelInput | DensityInput;
export type ExpectationPlan = ofVariables.ModelPlan | ofDensity.DensityPlan;

const DENSITY_FIELDS = new Set(["density", "logDensity", "domain", "normalized"]);

/** A file with neither variables nor a density comes this way too, to be told of both. */
const hasDensity = (input: Input): input is DensityInput =>
  !("variables" in input && input.variables) ||
  Object.entries(input).some(([field, value]) => DENSITY_FIELDS.has(field) && value !== undefined);

/** The steps of `model/expectation`, for variables or for a density. */
export const expectationSteps: Pick<
  Problem<Input, ExpectationPlan>,
  "defaultSamples" | "plan" | "sampler" | "summarise"
> = {
  defaultSamples: (input) =>
    hasDensity(input) ? ofDensity.defaultSamples(input) : ofVariables.defaultSamples(input),
  plan: /* @__PURE__ */ piloted((input, context): Pilot<Planned<ExpectationPlan>> =>
    hasDensity(input) ? ofDensity.pilot(input, context) : ofVariables.pilot(input, context),
  ),
  sampler: (plan) => ("cells" in plan ? ofDensity.sampler(plan) : ofVariables.sampler(plan)),
  summarise: (plan, tally) =>
    "cells" in plan ? ofDensity.summarise(plan, tally) : ofVariables.summarise(plan, tally),
};
