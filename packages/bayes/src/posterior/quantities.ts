import { InputError, suggest, type Points } from "@is/core";
import {
  compileEvent,
  compileFormulas,
  type CompiledEvent,
  type CompiledFormulas,
  type Scope,
} from "@is/formula";
import type { Questions } from "./input.js";
import type { Posterior } from "./posterior.js";

/** A posterior whose parameters have names that formulas can use. */
export interface NamedPosterior extends Posterior {
  readonly scope: Scope;
  /** Maps free points to the parameters' own values. */
  natural(free: Points, out: Points): void;
}

/** The questions, compiled and checked against a posterior. */
export interface Quantities {
  /** Such as `a` or `theta[2]`. */
  readonly parameters: readonly string[];
  /** The parameters, then the derived quantities. */
  readonly names: readonly string[];
  readonly derived: CompiledFormulas;
  readonly events: readonly (CompiledEvent & { readonly name: string })[];
  readonly pairs: readonly (readonly [string, string])[];
}

const MOST_FORMULAS = 200;
const MOST_PAIRS = 2000;

function entriesOf(questions: Questions, field: "derived" | "probabilities"): [string, string][] {
  const entries = Object.entries(questions[field] ?? {});
  if (entries.length <= MOST_FORMULAS) return entries;
  throw new InputError(`There are ${entries.length}. Give at most ${MOST_FORMULAS}.`, [field]);
}

function pairsOf(
  { correlations }: Questions,
  parameters: readonly string[],
  names: readonly string[],
): Quantities["pairs"] {
  if (!correlations) return [];
  const size = parameters.length;
  const count = correlations === true ? (size * (size - 1)) / 2 : correlations.length;
  if (count > MOST_PAIRS)
    throw new InputError(`There are ${count} pairs. List at most ${MOST_PAIRS}, as [[a, b]].`, [
      "correlations",
    ]);
  if (correlations === true)
    return parameters.flatMap((a, j) => parameters.slice(j + 1).map((b) => [a, b] as const));
  for (const [k, pair] of correlations.entries()) {
    const path = ["correlations", k];
    const unknown = pair.find((name) => !names.includes(name));
    if (unknown !== undefined)
      throw new InputError(
        `There is no parameter or derived quantity "${unknown}". ${suggest(unknown, names)}`,
        path,
      );
    if (pair[0] === pair[1])
      throw new InputError(`This pairs "${pair[0]}" with itself. Name two quantities.`, path);
  }
  return correlations;
}

/** The scope in which derived quantities can be named too. */
function scopeWith(derived: readonly [string, string][], { inputs, define = {} }: Scope): Scope {
  // `name: name` reports a definition as it stands.
  const fresh = derived.filter(([name, text]) => !(Object.hasOwn(define, name) && text === name));
  const clash = fresh.find(([name]) => Object.hasOwn(define, name))?.[0];
  if (clash !== undefined)
    throw new InputError(
      `"${clash}" is already in define. Choose another name, or write ${clash}: ${clash} to report it.`,
      ["derived", clash],
    );
  const scope = { inputs, define: { ...define, ...Object.fromEntries(fresh) } };
  try {
    compileFormulas([], scope);
  } catch (error) {
    if (error instanceof InputError && fresh.some(([name]) => name === error.path[1]))
      throw new InputError(error.message, ["derived", error.path[1]]);
    throw error;
  }
  return scope;
}

export function compileQuantities(questions: Questions, known: Scope): Quantities {
  const parameters = known.inputs.flatMap(({ name, size }) =>
    size === undefined ? [name] : Array.from({ length: size }, (_, k) => `${name}[${k + 1}]`),
  );
  const derived = entriesOf(questions, "derived");
  const names = [...parameters, ...derived.map(([name]) => name)];
  const scope = scopeWith(derived, known);
  return {
    parameters,
    names,
    derived: compileFormulas(
      derived.map(([name, text]) => ({ text, path: ["derived", name] })),
      scope,
    ),
    events: entriesOf(questions, "probabilities").map(([name, text]) => ({
      ...compileEvent({ text, path: ["probabilities", name] }, scope),
      name,
    })),
    pairs: pairsOf(questions, parameters, names),
  };
}
