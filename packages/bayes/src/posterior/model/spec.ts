import { InputError, type Table } from "@is/core";
import { tableSchema } from "@is/tables";
import {
  correlationSchema,
  formulaOrCodeSchema,
  formulaSchema,
  mappingSchema,
  variablesSchema,
  type FormulaOrCode,
  type VariablesSpec,
} from "@is/variables";
import type * as z from "zod";
import { usedData, type DataSpec } from "./data.js";
import { mentions } from "./names.js";

interface Formulas {
  /** The priors. */
  readonly parameters: VariablesSpec["variables"];
  readonly correlation?: VariablesSpec["correlation"];
  readonly define?: Record<string, FormulaOrCode>;
  /** For one row of the data; without data, the whole of it, which may be code. */
  readonly logLikelihood: FormulaOrCode;
  /** A term added to the log of the priors. */
  readonly logPrior?: string;
}

export interface ModelInput extends Formulas {
  readonly data?: Table;
}

/** A model as plain JSON. */
export interface ModelSpec extends Formulas {
  readonly data?: DataSpec;
}

export const modelFields: {
  parameters: typeof variablesSchema;
  correlation: z.ZodOptional<typeof correlationSchema>;
  define: z.ZodOptional<z.ZodType<Record<string, FormulaOrCode>>>;
  data: z.ZodOptional<typeof tableSchema>;
  logLikelihood: typeof formulaOrCodeSchema;
  logPrior: z.ZodOptional<typeof formulaSchema>;
} = {
  parameters: variablesSchema,
  correlation: correlationSchema.optional(),
  define: mappingSchema(formulaOrCodeSchema).optional(),
  data: tableSchema.optional(),
  logLikelihood: formulaOrCodeSchema,
  logPrior: formulaSchema.optional(),
};

/** Reads the columns that the formulas use. `buildPosterior` checks the rest. */
export function prepareModel(input: ModelInput): ModelSpec {
  const { parameters, correlation, define, data, logLikelihood, logPrior } = input;
  const formulas = {
    parameters,
    logLikelihood,
    ...(correlation && { correlation }),
    ...(define && { define }),
    ...(logPrior !== undefined && { logPrior }),
  };
  if (!data) return formulas;
  if (typeof logLikelihood !== "string")
    throw new InputError(
      "Code gives the whole log likelihood, and is not passed the data. Leave data out, or put the code in define and write a formula for one row.",
      ["logLikelihood"],
    );

  const declared = new Set<string>();
  for (const [field, kind] of [
    ["parameters", "parameter"],
    ["define", "definition"],
  ] as const) {
    for (const name of Object.keys(input[field] ?? {})) {
      if (data.names.includes(name))
        throw new InputError(
          `"${name}" is both a ${kind} and a column of ${data.source}. Rename one of them.`,
          [field, name],
        );
      declared.add(name);
    }
  }
  return { ...formulas, data: usedData(data, mentions({ logLikelihood, define }), declared) };
}
