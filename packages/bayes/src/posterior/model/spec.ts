import { InputError, type Table } from "@is/core";
import {
  correlationSchema,
  defineSchema,
  formulaSchema,
  variablesSchema,
  type VariablesSpec,
} from "@is/model";
import { tableSchema } from "@is/tables";
import type { z } from "zod";
import { usedData, type DataSpec } from "./data.js";
import { mentions } from "./names.js";

interface Formulas {
  /** The priors. */
  readonly parameters: VariablesSpec["variables"];
  readonly correlation?: VariablesSpec["correlation"];
  readonly define?: Record<string, string>;
  /** For one row of the data; without data, the whole of it. */
  readonly logLikelihood: string;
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
  define: z.ZodOptional<typeof defineSchema>;
  data: z.ZodOptional<typeof tableSchema>;
  logLikelihood: typeof formulaSchema;
  logPrior: z.ZodOptional<typeof formulaSchema>;
} = {
  parameters: variablesSchema,
  correlation: correlationSchema.optional(),
  define: defineSchema.optional(),
  data: tableSchema.optional(),
  logLikelihood: formulaSchema,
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
  return { ...formulas, data: usedData(data, mentions(input), declared) };
}
