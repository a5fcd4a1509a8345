import { InputError, parseInput, within, type Distribution, type Path } from "@is/core";
import * as z from "zod";
import { mappingSchema } from "./named.js";
import { buildDistribution, variableSchema, type VariableSpec } from "./distribution.js";
import type { Variables } from "./variables.js";

/** A whole distribution if it has `dist`, or else parameters to replace. Null removes one. */
export type Change = Record<string, number | number[] | string | null>;
export type Changes = Record<string, Change>;

const entry = z.union([
  z.number(),
  z.literal([Infinity, -Infinity]),
  z.array(z.number()),
  z.string(),
  z.null(),
]);
const isOpenEnd = (key: string, value: unknown): boolean =>
  (key === "lower" && value === -Infinity) || (key === "upper" && value === Infinity);

export const changesSchema: z.ZodType<Changes> = mappingSchema(
  // An infinite bound would not survive JSON on its way to a worker.
  mappingSchema(entry).transform((change) =>
    Object.fromEntries(
      Object.entries(change).map(([key, value]) => [key, isOpenEnd(key, value) ? null : value]),
    ),
  ),
);

/** Variables as a file gives them, and as built. */
interface Described {
  readonly input: { readonly variables: Record<string, VariableSpec> };
  readonly model: { readonly variables: Variables };
}

/** The file's description of a variable, or of the vector that an element belongs to. */
export function specOf({ input, model }: Described, name: string, path: Path): VariableSpec {
  model.variables.columnsOf(name, path);
  return input.variables[name.replace(/\[\d+\]$/, "")];
}

/** A variable's distribution after a change. Errors have paths within the change. */
export function changed(base: VariableSpec, change: Change): Distribution {
  const entries = Object.entries(Object.hasOwn(change, "dist") ? change : { ...base, ...change });
  const spec = Object.fromEntries(entries.filter(([, value]) => value !== null));
  return buildDistribution(parseInput(variableSchema, spec));
}

/** Every column's distribution after some changes. An element such as `x[2]` overrides its vector. */
export function changedMarginals(run: Described, changes: Changes, path: Path): Distribution[] {
  const { variables } = run.model;
  const marginals = [...variables.marginals];
  const entries = Object.entries(changes)
    .map(([name, change]) => ({
      name,
      change,
      columns: variables.columnsOf(name, [...path, name]),
    }))
    .sort((a, b) => b.columns.length - a.columns.length);
  for (const { name, change, columns } of entries) {
    const place = [...path, name];
    if (change.size !== undefined && change.size !== columns.length)
      throw new InputError(`${name} has size ${columns.length}. Leave size out here.`, [
        ...place,
        "size",
      ]);
    const base = specOf(run, name, place);
    const marginal = within(place, () => changed(base, change));
    if (marginal.discrete !== marginals[columns[0]].discrete) {
      const kind = marginal.discrete ? "continuous" : "discrete";
      throw new InputError(`${name} is ${kind}. Choose a ${kind} distribution.`, [
        ...place,
        "dist",
      ]);
    }
    for (const column of columns) marginals[column] = marginal;
  }
  return marginals;
}
