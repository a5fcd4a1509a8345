import { libraryCall, piloted } from "@is/core";
import type {
  AwaitedOptions,
  LibraryCall,
  Plugin,
  Problem,
  RunOptions,
  TypedResult,
} from "@is/core";
import {
  correlationSchema,
  formulaOrCodeSchema,
  mappingSchema,
  variablesSchema,
  type FormulaOrCode,
  type VariablesSpec,
  type WithFunctions,
} from "@is/variables";
import * as z from "zod";
import { cases } from "./cases.js";
import { densityFields, type DensityInput } from "./density/input.js";
import { expectationSteps, type ExpectationPlan } from "./density/steps.js";
import { estimationFields, type Estimation } from "./estimation/estimation.js";
import { extensionFields, type ExtensionInput } from "./extensions/table.js";
import type { MethodDetails } from "./methods/method.js";
import { proposalSchema, type ProposalSpec } from "./methods/table.js";
import { defaultSamples, pilot, sampler, summarise, type ModelPlan } from "./run.js";
import { expectationTemplate, probabilityTemplate } from "./templates.js";
import { weightedSampleProblem } from "./weighted-sample/problem.js";

interface CommonInput extends VariablesSpec, Estimation, ExtensionInput {
  /** The default is `{ method: "auto" }`. */
  readonly proposal?: ProposalSpec;
}

export interface ProbabilityInput extends CommonInput {
  /** A condition, such as `"strength < load"`, or code that gives a margin, below 0 inside. */
  readonly event: FormulaOrCode;
}

export interface ExpectationInput extends CommonInput {
  /** A formula or code for each mean that is wanted. */
  readonly outputs: Record<string, FormulaOrCode>;
}

const commonFields = {
  variables: variablesSchema,
  correlation: correlationSchema.optional(),
  define: mappingSchema(formulaOrCodeSchema).optional(),
  proposal: proposalSchema.optional(),
  ...estimationFields,
  ...extensionFields,
};

const probabilityProblem: Problem<ProbabilityInput, ModelPlan> = {
  name: "model/probability",
  description: "The probability of an event in your own model, however rare",
  template: probabilityTemplate,
  schema: z.strictObject({ ...commonFields, event: formulaOrCodeSchema }),
  defaultSamples,
  plan: /* @__PURE__ */ piloted(pilot),
  sampler,
  summarise,
};

const expectationProblem: Problem<ExpectationInput | DensityInput, ExpectationPlan> = {
  name: "model/expectation",
  description: "The means of formulas of your own random variables",
  template: expectationTemplate,
  schema: z.strictObject({
    ...commonFields,
    variables: variablesSchema.optional(),
    ...densityFields,
    outputs: mappingSchema(formulaOrCodeSchema),
  }) as z.ZodType<ExpectationInput | DensityInput>,
  ...expectationSteps,
};

export const model: Plugin = {
  name: "model",
  problems: [probabilityProblem, expectationProblem, weightedSampleProblem],
  cases,
};

/** An output's mean, and its summaries, scenarios, derivatives and efficiencies. */
type ResultFor<Output extends string> = TypedResult<
  Output | `${Output}${"." | "@"}${string}` | `${"d" | "efficiency"}(${Output})${string}`,
  MethodDetails & { readonly pilotEvaluations: number }
>;

/** Estimates the probability of an event, as `estimates.probability`. */
export const probability = /* @__PURE__ */ libraryCall<
  WithFunctions<ProbabilityInput> & RunOptions,
  ResultFor<"probability">
>(probabilityProblem);

type Means<Name extends string> = WithFunctions<ExpectationInput | DensityInput> &
  RunOptions & { readonly outputs: Record<Name, unknown> };
type Found<Name extends string> = ResultFor<Name | "normalizingConstant">;

/** Estimates the mean of each output, under its name in `estimates`. */
export const expectation = /* @__PURE__ */ libraryCall(expectationProblem) as {
  <Name extends string>(
    fields: Means<Name>,
    options?: Parameters<LibraryCall<never>>[1],
  ): Found<Name>;
  async<Name extends string>(fields: Means<Name>, options?: AwaitedOptions): Promise<Found<Name>>;
};
