import { InputError } from "@is/core";
import {
  buildVariables,
  correlationSchema,
  createModel,
  eventEvaluator,
  formulaOrCodeSchema,
  linkCode,
  mappingSchema,
  variablesSchema,
  type FormulaOrCode,
  type Model,
  type Variables,
  type VariablesSpec,
} from "@is/variables";
import * as z from "zod";

const MAX_MODES = 100;
const MAX_INPUTS = 1000;

export interface StructureInput extends VariablesSpec {
  /** A condition, or code that gives a margin, for each way to fail. The structure fails if any holds. */
  readonly modes: Record<string, FormulaOrCode>;
}

export const structureSchema: z.ZodType<StructureInput> = z.strictObject({
  variables: variablesSchema,
  correlation: correlationSchema.optional(),
  define: mappingSchema(formulaOrCodeSchema).optional(),
  modes: mappingSchema(formulaOrCodeSchema),
});

export interface Structure {
  readonly variables: Variables;
  /** Rough nanoseconds a point in the user's own code, which the modes share; 0 without any. */
  readonly codeCost: number;
  readonly modes: readonly { readonly name: string; readonly model: Model }[];
}

export function buildStructure(input: StructureInput): Structure {
  const entries = Object.entries(input.modes);
  if (entries.length === 0 || entries.length > MAX_MODES)
    throw new InputError(
      `There are ${entries.length} modes. Give 1 to ${MAX_MODES}, each as name: condition.`,
      ["modes"],
    );
  const variables = buildVariables(input);
  if (variables.labels.length > MAX_INPUTS)
    throw new InputError(
      `There are ${variables.labels.length} random inputs, and the limit is ${MAX_INPUTS}. Use fewer, or model/probability.`,
      ["variables"],
    );
  const { scope, texts } = linkCode(
    variables.scope.inputs,
    input.define,
    entries.map(([name, value]) => ({ value, path: ["modes", name], isEvent: true })),
  );
  const modes = entries.map(([name], k) => {
    const evaluator = eventEvaluator(texts[k], scope, `probability@${name}`, ["modes", name]);
    return { name, model: createModel(variables, evaluator) };
  });
  return { variables, modes, codeCost: scope.calls?.()?.cost ?? 0 };
}
