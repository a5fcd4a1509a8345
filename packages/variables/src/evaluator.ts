import { InputError, type Output, type Path, type Points } from "@is/core";
import {
  compileCauses,
  compileEvent,
  compileFormulas,
  type CompiledMargins,
  type CompiledFormulas,
  type Exceedance,
  type Scope,
  type Source,
} from "@is/formula";
import { linkCode, type Calls, type CodeScope } from "./code/link.js";
import type { FormulaOrCode } from "./code/spec.js";

const MAX_OUTPUTS = 500;

/** An event as margins. It holds where the margin of some branch is below 0. */
export interface Margins {
  readonly branches: number;
  margins(points: Points, out: readonly Float64Array[]): void;
  /** The columns that a branch depends on, if they are known. */
  readonly columnsOf?: (branch: number) => readonly number[] | undefined;
}

/** The ways in which an output can take an unusual value. */
export interface Causes {
  /** The number of regimes: the sides of its comparisons and of each `min` and `max`. */
  readonly regimes: number;
  /** Fills one column for each regime, with 1 where it holds. */
  inRegimes(points: Points, out: readonly Float64Array[]): void;
  /** The union of some regimes and exceedances. Its margins end with a column of the output. */
  union(regimes: readonly number[], beyond: readonly Exceedance[]): Margins;
}

/** What evaluates a model, whether it is made of formulas or of the user's code. */
export interface Evaluator {
  readonly outputs: readonly Output[];
  /** Where each output is written in the problem file. */
  readonly paths: readonly Path[];
  /** Rough nanoseconds a point. */
  readonly cost: number;
  /** The part of `cost` that is the user's own code, if it runs any. Every such call must be counted. */
  readonly codeCost?: number;
  /** Fills one column for each output, with NaN where the model is undefined. */
  evaluate(points: Points, out: readonly Float64Array[]): void;
  /** True if inputs within ±limit cannot make an output NaN or infinite. False is always safe. */
  readonly staysFinite: (limit: number) => boolean;
  /** The text of each output, if they are formulas. */
  readonly formulas?: readonly string[];
  /** Present when the one output is the indicator of an event. */
  readonly event?: Margins;
  /** The event that sign × output is above 0. */
  readonly side?: (output: number, sign: 1 | -1) => Margins;
  readonly causes?: (output: number) => Causes;
  /** Further functions for a pilot to aim at, made from its outputs and their weights. */
  readonly derive?: (values: Points, weights: Float64Array) => Points;
  /** Tails of its outputs for a pilot to search: each of a given probability, or beyond a level. */
  readonly tails?: readonly ({ output: number; sign: 1 | -1; hasMean?: boolean } & (
    { probability: number } | { level: number }
  ))[];
}

/** What is asked of a model. */
export type Question = (
  { readonly event: FormulaOrCode } | { readonly outputs: Record<string, FormulaOrCode> }
) & { readonly define?: Record<string, FormulaOrCode> };

/** Compiled formulas as an evaluator. They first make the `calls` of the user's code that they need. */
function evaluatorOf(
  sources: readonly Source[],
  compiled: Pick<CompiledFormulas, "cost" | "staysFinite" | "evaluate">,
  calls: Calls | undefined,
): Omit<Evaluator, "outputs"> {
  return {
    paths: sources.map(({ path }) => path),
    formulas: calls ? undefined : sources.map(({ text }) => text),
    codeCost: calls?.cost,
    cost: compiled.cost + (calls?.cost ?? 0),
    staysFinite: (limit) => !calls && compiled.staysFinite(limit),
    evaluate: (points, out) => compiled.evaluate(calls?.extend(points) ?? points, out),
  };
}

function marginsOf(
  { branches, margins, columnsOf }: CompiledMargins,
  calls: Calls | undefined,
): Margins {
  if (!calls) return { branches, margins, columnsOf };
  return { branches, margins: (points, out) => margins(calls.extend(points), out) };
}

export function eventEvaluator(
  text: string,
  scope: CodeScope,
  name = "probability",
  path: Path = ["event"],
): Evaluator {
  const event = compileEvent({ text, path }, scope);
  const calls = scope.calls?.(event.columns);
  const evaluate: Evaluator["evaluate"] = (points, [out]) => event.indicator(points, out);
  return {
    ...evaluatorOf([{ text, path }], { ...event, evaluate }, calls),
    outputs: [{ name, range: [0, 1] }],
    event: marginsOf(event, calls),
  };
}

function outputsEvaluator(names: string[], texts: string[], scope: CodeScope): Evaluator {
  if (names.length === 0 || names.length > MAX_OUTPUTS) {
    const message = `There are ${names.length} outputs. Give 1 to ${MAX_OUTPUTS}, each as name: formula.`;
    throw new InputError(message, ["outputs"]);
  }
  const sources = texts.map((text, k) => ({ text, path: ["outputs", names[k]] }));
  const compiled = compileFormulas(sources, scope);
  const calls = scope.calls?.(compiled.formulas.flatMap(({ columns }) => columns));
  return {
    ...evaluatorOf(sources, compiled, calls),
    outputs: compiled.formulas.map(({ range }, k) => ({ name: names[k], ...(range && { range }) })),
    causes(k) {
      const { regimes, inRegimes, union } = compileCauses(sources[k], scope);
      const own = scope.calls?.(compiled.formulas[k].columns);
      return {
        regimes,
        inRegimes: (points, out) => inRegimes(own?.extend(points) ?? points, out),
        union: (chosen, beyond) => marginsOf(union(chosen, beyond), own),
      };
    },
    side(k, sign) {
      const text = `(${texts[k]}) ${sign > 0 ? ">" : "<"} 0`;
      return eventEvaluator(text, scope, names[k], sources[k].path).event!;
    },
  };
}

export function buildEvaluator(question: Question, { inputs }: Scope): Evaluator {
  if ("event" in question) {
    const entry = { value: question.event, path: ["event"], isEvent: true };
    const { scope, texts } = linkCode(inputs, question.define, [entry]);
    return eventEvaluator(texts[0], scope);
  }
  const outputs = Object.entries(question.outputs);
  const entries = outputs.map(([name, value]) => ({ value, path: ["outputs", name] }));
  const { scope, texts } = linkCode(inputs, question.define, entries);
  return outputsEvaluator(Object.keys(question.outputs), texts, scope);
}
