import {
  parseInput,
  solve,
  type Plugin,
  type Problem,
  type Result,
  type RunOptions,
} from "@is/core";
import {
  correlationSchema,
  formulaOrCodeSchema,
  mappingSchema,
  variablesSchema,
  type FormulaOrCode,
  type VariablesSpec,
} from "@is/variables";
import * as z from "zod";
import { cases } from "./cases.js";
import { densityFields, type DensityInput } from "./density/input.js";
import { expectationSteps, type ExpectationPlan } from "./density/steps.js";
import { estimationFields, type Estimation } from "./estimation/estimation.js";
import { extensionFields, type ExtensionInput } from "./extensions/table.js";
import { proposalSchema, type ProposalSpec } from "./methods/table.js";
import * as steps from "./run.js";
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

const probabilityProblem: Problem<ProbabilityInput, steps.ModelPlan> = {
  name: "model/probability",
  description: "The probability of an event in your own model, however rare",
  template: probabilityTemplate,
  schema: z.strictObject({ ...commonFields, event: formulaOrCodeSchema }),
  ...steps,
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

/** Estimates the probability of an event, as `estimates.probability`. */
export function probability({
  samples,
  relativeError,
  seed,
  keepDraws,
  ...input
}: ProbabilityInput & RunOptions): Result {
  return solve(probabilityProblem, parseInput(probabilityProblem.schema, input), {
    samples,
    relativeError,
    seed,
    keepDraws,
  });
}

/** Estimates the mean of each output, under its name in `estimates`. */
export function expectation({
  samples,
  relativeError,
  seed,
  keepDraws,
  ...input
}: (ExpectationInput | DensityInput) & RunOptions): Result {
  return solve(expectationProblem, parseInput(expectationProblem.schema, input), {
    samples,
    relativeError,
    seed,
    keepDraws,
  });
}
