import type { Points } from "@is/core";
import { linearFormOf, staysFinite, type LinearForm } from "./analysis.js";
import { evaluationOrder, Graph, input, type Node } from "./graph.js";
import { lower } from "./lower.js";
import { eventBranches } from "./margins.js";
import { parse } from "./parse.js";
import { createProgram } from "./program.js";
import { resolveScope, type Scope } from "./scope.js";
import { blame, errorAt, type Source } from "./source.js";

/** What is known of a formula without evaluating it. */
export interface FormulaFacts {
  /** Finite bounds on every value but NaN, when they can be proved. */
  readonly range?: [number, number];
  /** The input columns that it depends on, in rising order. */
  readonly columns: number[];
}

export interface CompiledFormulas {
  /** Fills one column of `out` for each formula, for a batch of any length. */
  readonly evaluate: (points: Points, out: readonly Float64Array[]) => void;
  readonly formulas: FormulaFacts[];
  /** True if inputs within ±limit are proved to give no NaN or infinity at any step. */
  readonly staysFinite: (limit: number) => boolean;
  /** Rough nanoseconds a point. */
  readonly cost: number;
}

/** An event as the union of its branches. */
export interface CompiledMargins {
  /** The event is the union of this many parts, from 1 to 64. */
  readonly branches: number;
  /** Fills one column for each branch. Where the indicator is not NaN, it is 1 just where some margin is negative. */
  readonly margins: (points: Points, out: readonly Float64Array[]) => void;
  /** The input columns that one branch depends on, in rising order. */
  readonly columnsOf: (branch: number) => readonly number[];
}

export interface CompiledEvent extends CompiledMargins {
  /** Writes 1 where the event happens, 0 where it does not, and NaN where that is undefined. */
  readonly indicator: (points: Points, out: Float64Array) => void;
  /** The input columns that the event depends on, in rising order. */
  readonly columns: number[];
  /** True if inputs within ±limit are proved to give no NaN or infinity at any step. */
  readonly staysFinite: (limit: number) => boolean;
  /** Rough nanoseconds a point, for the indicator. */
  readonly cost: number;
}

export const REDUCE = "Reduce it with sum(…) or max(…), or pick an element, as in x[1].";

/** Compiles formulas together, so that what they share is computed once. */
export function compileFormulas(formulas: readonly Source[], scope: Scope): CompiledFormulas {
  const graph = new Graph();
  const roots = scalarRoots(graph, formulas, scope, REDUCE);
  const facts = roots.map((root, k) => {
    const columns = blame(formulas[k], 0, () => columnsOf(graph, root));
    const [low, high] = root.range;
    return Number.isFinite(low) && Number.isFinite(high)
      ? { range: [low, high] satisfies [number, number], columns }
      : { columns };
  });
  const { run, cost } = createProgram(roots);
  return {
    evaluate: run,
    formulas: facts,
    staysFinite: (limit) => staysFinite(roots, limit),
    cost,
  };
}

/** The formula's slopes, if it only adds inputs and constants, and multiplies or divides by constants. */
export function linearForm(source: Source, scope: Scope): LinearForm | undefined {
  return linearFormOf(scalarRoots(new Graph(), [source], scope, REDUCE)[0]);
}

/** The variables, definitions and constants that a formula mentions. */
export function namesIn(source: Source): string[] {
  return [...new Set(parse(source).names.map(({ text }) => text))];
}

/** Compiles a condition, with margins that say how far each point is from meeting it. */
export function compileEvent(source: Source, scope: Scope): CompiledEvent {
  const graph = new Graph();
  const [event] = scalarRoots(
    graph,
    [source],
    scope,
    "Say which must hold, with any(…), all(…) or count(…) >= k.",
  );
  if (!event.logical) {
    throw errorAt(
      source,
      source.text.trimEnd().length,
      'An event must be a condition, but this is a number. Compare it with something, as in "… < 0".',
    );
  }
  // The event has passed the limit, and margins bound their own work.
  graph.limit = Infinity;
  const { run, cost } = createProgram([event]);
  return {
    indicator: (points, out) => run(points, [out]),
    ...compileMargins(graph, event),
    columns: columnsOf(graph, event),
    staysFinite: (limit) => staysFinite([event], limit),
    cost,
  };
}

/** A condition's margins, followed by the columns of `further` nodes. */
export function compileMargins(
  graph: Graph,
  event: Node,
  further: readonly Node[] = [],
): CompiledMargins {
  const branches = eventBranches(graph, event);
  const columns: number[][] = [];
  return {
    branches: branches.length,
    margins: createProgram([...branches, ...further]).run,
    columnsOf: (branch) => (columns[branch] ??= columnsOf(graph, branches[branch])),
  };
}

export function scalarRoots(
  graph: Graph,
  sources: readonly Source[],
  scope: Scope,
  remedy: string,
): Node[] {
  const lookUp = resolveScope(graph, scope);
  return sources.map((source) => {
    const parsed = parse(source);
    const value = lower(graph, parsed, lookUp);
    if (value.length === 1) return value[0];
    throw errorAt(
      source,
      parsed.syntax.at,
      `The formula gives a vector of ${value.length} values where one is needed. ${remedy}`,
    );
  });
}

function columnsOf(graph: Graph, root: Node): number[] {
  const nodes = evaluationOrder([root]);
  // Visiting a node is much cheaper than making one.
  graph.spend(nodes.length / 8);
  return nodes
    .filter((node) => node.operation === input)
    .map((node) => node.parameters[0])
    .sort((a, b) => a - b);
}
