import { InputError, suggest } from "@is/core";
import { isFunction } from "./functions.js";
import type { Graph } from "./graph.js";
import { lower } from "./lower.js";
import { parse, type Parsed } from "./parse.js";
import { errorAt, Fault, quoted } from "./source.js";
import { isName } from "./tokens.js";
import { CONSTANTS, type Value } from "./values.js";

/** The names that a formula may use. */
export interface Scope {
  /** They take consecutive columns of the points: `size` columns each, or one. */
  readonly inputs: readonly { readonly name: string; readonly size?: number }[];
  /** Named intermediate formulas, in any order. */
  readonly define?: Readonly<Record<string, string>>;
}

/** Checks every definition, used or not, and returns the function that gives a name its value. */
export function resolveScope(graph: Graph, scope: Scope): (name: string) => Value {
  const inputs = inputColumns(scope);
  const definitions = new Map<string, Parsed>();
  for (const [name, text] of Object.entries(scope.define ?? {})) {
    const path = ["define", name];
    const fault = nameFault(name, inputs);
    if (fault) throw new InputError(fault, path);
    definitions.set(name, parse({ text, path }));
  }

  const values = new Map<string, Value>();
  const create = (name: string): Value => {
    const columns = inputs.get(name);
    graph.spend(2 * (columns?.size ?? 0));
    if (columns)
      return Array.from({ length: columns.size }, (_, i) => graph.input(columns.first + i));
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return [graph.constant(constant)];
    if (isFunction(name))
      throw new Fault(`Unknown name "${name}". To call the function, write ${name}(…).`);
    const remedy =
      name === "e"
        ? "For Euler's number, write exp(1)."
        : suggest(name, [...inputs.keys(), ...definitions.keys(), "pi"]);
    throw new Fault(`Unknown name ${quoted(name)}. ${remedy}`);
  };
  const lookUp = (name: string): Value => {
    const value = values.get(name) ?? create(name);
    values.set(name, value);
    return value;
  };
  for (const [name, parsed] of dependencyOrder(definitions))
    values.set(name, lower(graph, parsed, lookUp));
  return lookUp;
}

function inputColumns({ inputs }: Scope): Map<string, { first: number; size: number }> {
  const columns = new Map<string, { first: number; size: number }>();
  let first = 0;
  for (const { name, size = 1 } of inputs) {
    const fault = nameFault(name, columns);
    if (fault) throw new InputError(fault);
    if (!Number.isInteger(size) || size < 1) {
      throw new InputError(`The size of ${quoted(name)} is ${size}. Use a whole number from 1.`);
    }
    columns.set(name, { first, size });
    first += size;
  }
  return columns;
}

function nameFault(name: string, taken: ReadonlyMap<string, unknown>): string | undefined {
  if (taken.has(name)) return `${quoted(name)} is already a variable. Choose another name.`;
  if (isName(name)) return undefined;
  return `${quoted(name)} cannot be a name. Use letters, digits and _, start with a letter or _, and avoid "and", "or" and "not".`;
}

/** Each definition after those it uses. The stack is explicit, as a chain of them may be very long. */
function dependencyOrder(definitions: ReadonlyMap<string, Parsed>): Map<string, Parsed> {
  const order = new Map<string, Parsed>();
  const entered = new Set<string>();
  const stack: { name: string; parsed: Parsed; next: number }[] = [];
  const enter = (name: string): void => {
    const parsed = definitions.get(name);
    if (parsed && !entered.has(name)) stack.push({ name, parsed, next: 0 });
    if (parsed) entered.add(name);
  };
  for (const root of definitions.keys()) {
    enter(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      const mention = top.parsed.names.at(top.next++);
      if (!mention) {
        order.set(top.name, top.parsed);
        stack.pop();
      } else if (entered.has(mention.text) && !order.has(mention.text)) {
        const open = stack.map(({ name }) => name);
        const cycle = [...open.slice(open.indexOf(mention.text)), mention.text];
        if (cycle.length > 8) cycle.splice(4, cycle.length - 7, "…");
        const message = `${quoted(mention.text)} is defined in terms of itself (${cycle.join(" → ")}). Break the cycle.`;
        throw errorAt(top.parsed.source, mention.at, message);
      } else enter(mention.text);
    }
  }
  return order;
}
