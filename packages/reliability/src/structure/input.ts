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
  type Evaluator,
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
  readonly modes: readonly { readonly name: string; readonly model: Model }[];
  /** Its outputs are the event that any mode fails, and then each mode. */
  readonly system: Evaluator;
}

/** The modes share the user's own code, so its cost is counted once. */
function seriesOf(modes: readonly Evaluator[], codeCost: number): Evaluator {
  return {
    ...modes[0],
    outputs: [{ name: "probability", range: [0, 1] }, ...modes.flatMap(({ outputs }) => outputs)],
    codeCost,
    cost: modes.reduce((sum, mode) => sum + mode.cost - (mode.codeCost ?? 0), codeCost),
    evaluate(points, [system, ...failed]) {
      system.fill(0);
      failed.forEach((column, k) => {
        modes[k].evaluate(points, [column]);
        for (let i = 0; i < column.length; i++) if (column[i] === 1) system[i] = 1;
      });
    },
  };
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
  const evaluators = modes.map(({ model }) => model.evaluator);
  return { variables, modes, system: seriesOf(evaluators, scope.calls?.()?.cost ?? 0) };
}
