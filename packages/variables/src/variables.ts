import {
  InputError,
  suggest,
  within,
  type Distribution,
  type NormalTransform,
  type Path,
} from "@is/core";
import { isName, type Scope } from "@is/formula";
import type * as z from "zod";
import { definitionsWithoutCode } from "./code/link.js";
import type { FormulaOrCode } from "./code/spec.js";
import { formulaSchema, mappingSchema } from "./named.js";
import {
  correlate,
  correlationMatrix,
  type Correlation,
  type Correlations,
} from "./correlation.js";
import {
  buildDistribution,
  MAX_INPUTS,
  variableSchema,
  type VariableSpec,
} from "./distribution.js";

export const variablesSchema: z.ZodType<Record<string, VariableSpec>> =
  mappingSchema(variableSchema);
export const defineSchema: z.ZodType<Record<string, string>> = mappingSchema(formulaSchema);

/** The fields of a problem file that describe its random inputs. */
export interface VariablesSpec {
  readonly variables: Record<string, VariableSpec>;
  readonly correlation?: Correlation[];
  readonly define?: Record<string, FormulaOrCode>;
}

/** A model's random inputs, laid out as columns: one for a scalar, and one for each element of a vector. */
export interface Variables {
  /** Each column's name, such as `load` or `x[2]`. */
  readonly labels: readonly string[];
  readonly marginals: readonly Distribution[];
  readonly joint: NormalTransform;
  /** The names that formulas may use without running code. */
  readonly scope: Scope;
  /** The columns of a variable or of one element. An unknown name is an input error at `path`. */
  columnsOf(name: string, path: Path): readonly number[];
  /** The columns that have a correlation, in order, and that of their normal scores. */
  correlations(): Correlations;
  /** Joins other marginals with the same correlations. */
  join(marginals: readonly Distribution[]): NormalTransform;
}

/** Builds the joint distribution and the formula scope. `field` is the variables' key in the file. */
export function buildVariables(spec: VariablesSpec, field = "variables"): Variables {
  const entries = Object.entries(spec.variables);
  const dimension = entries.reduce((sum, [, { size = 1 }]) => sum + size, 0);
  if (dimension === 0)
    throw new InputError(
      `${field} is empty. Give at least one, such as x: { dist: normal, mean: 0, sd: 1 }.`,
      [field],
    );
  if (dimension > MAX_INPUTS)
    throw new InputError(
      `There are ${dimension} random inputs, and the limit is ${MAX_INPUTS}. Use fewer.`,
      [field],
    );

  const labels: string[] = [];
  const marginals: Distribution[] = [];
  const columns = new Map<string, number[]>();
  for (const [name, variable] of entries) {
    if (!isName(name)) {
      const message =
        `${JSON.stringify(name)} cannot be used in a formula. A name has letters, digits and underscores, ` +
        "does not start with a digit, and is not a word of the language, such as and.";
      throw new InputError(message, [field, name]);
    }
    const marginal = within([field, name], () => buildDistribution(variable));
    const own = Array.from({ length: variable.size ?? 1 }, (_, k) => labels.length + k);
    columns.set(name, own);
    own.forEach((column, k) => {
      labels.push(variable.size === undefined ? name : `${name}[${k + 1}]`);
      marginals.push(marginal);
      columns.set(labels[column], [column]);
    });
  }

  function columnsOf(name: string, path: Path): readonly number[] {
    const found = columns.get(name);
    if (found) return found;
    const vector = entries.find(([known, { size }]) => size && name.startsWith(`${known}[`));
    const remedy = vector
      ? `Its elements are ${vector[0]}[1] to ${vector[0]}[${vector[1].size}].`
      : suggest(name, Object.keys(spec.variables));
    throw new InputError(`There is no variable ${JSON.stringify(name)}. ${remedy}`, path);
  }

  const correlations = correlationMatrix(spec.correlation ?? [], labels, columnsOf);
  const inputs = entries.map(([name, { size }]) => ({ name, size }));
  return {
    labels,
    marginals,
    joint: correlate(marginals, correlations),
    scope: { inputs, define: definitionsWithoutCode(spec.define) },
    columnsOf,
    correlations: () => correlations,
    join: (others) => correlate(others, correlations),
  };
}
