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

const kindOf = ({ discrete }: Distribution): string => (discrete ? "discrete" : "continuous");

/** Every column's distribution, once `build` has replaced some. An element such as `x[2]` overrides its vector. */
export function replacedMarginals<Spec extends { dist?: Change[string]; size?: Change[string] }>(
  variables: Variables,
  specs: Record<string, Spec>,
  path: Path,
  build: (spec: Spec, name: string) => Distribution,
): Distribution[] {
  const marginals = [...variables.marginals];
  const entries = Object.entries(specs)
    .map(([name, spec]) => ({ name, spec, columns: variables.columnsOf(name, [...path, name]) }))
    .sort((a, b) => b.columns.length - a.columns.length);
  for (const { name, spec, columns } of entries) {
    if (spec.size !== undefined && spec.size !== columns.length) {
      const message = `size is ${String(spec.size)}, but ${name} has size ${columns.length}. Leave it out here.`;
      throw new InputError(message, [...path, name, "size"]);
    }
    const marginal = within([...path, name], () => build(spec, name));
    const kind = kindOf(marginals[columns[0]]);
    if (kindOf(marginal) !== kind) {
      const message = `${name} is ${kind}, but ${String(spec.dist)} is ${kindOf(marginal)}. Choose a ${kind} distribution.`;
      throw new InputError(message, [...path, name, "dist"]);
    }
    for (const column of columns) marginals[column] = marginal;
  }
  return marginals;
}

/** Every column's distribution after some changes. */
export function changedMarginals(run: Described, changes: Changes, path: Path): Distribution[] {
  return replacedMarginals(run.model.variables, changes, path, (change, name) =>
    changed(specOf(run, name, []), change),
  );
}
