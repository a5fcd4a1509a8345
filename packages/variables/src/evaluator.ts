import { InputError, type Output, type Path, type Points } from "@is/core";
import type { Scope } from "@is/formula";
import { eventIn, formulasIn } from "./code/compile.js";
import { linkCode, type CodeScope } from "./code/link.js";
import type { FormulaOrCode } from "./code/spec.js";

const MAX_OUTPUTS = 500;

/** An event as margins. It holds where the margin of some branch is below 0. */
export interface Margins {
  readonly branches: number;
  margins(points: Points, out: readonly Float64Array[]): void;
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
  /** Further functions for a pilot to aim at, made from its outputs and their weights. */
  readonly derive?: (values: Points, weights: Float64Array) => Points;
}

/** What is asked of a model. */
export type Question = (
  { readonly event: FormulaOrCode } | { readonly outputs: Record<string, FormulaOrCode> }
) & { readonly define?: Record<string, FormulaOrCode> };

export function eventEvaluator(
  text: string,
  scope: CodeScope,
  name = "probability",
  path: Path = ["event"],
): Evaluator {
  const event = eventIn({ text, path }, scope);
  return {
    outputs: [{ name, range: [0, 1] }],
    paths: [path],
    formulas: event.codeCost ? undefined : [text],
    codeCost: event.codeCost,
    cost: event.cost,
    staysFinite: (limit) => !event.codeCost && event.staysFinite(limit),
    evaluate: (points, [out]) => event.indicator(points, out),
    event,
  };
}

function outputsEvaluator(outputs: Record<string, string>, scope: CodeScope): Evaluator {
  const sources = Object.entries(outputs).map(([name, text]) => ({
    name,
    text,
    path: ["outputs", name],
  }));
  if (sources.length === 0 || sources.length > MAX_OUTPUTS) {
    const message = `There are ${sources.length} outputs. Give 1 to ${MAX_OUTPUTS}, each as name: formula.`;
    throw new InputError(message, ["outputs"]);
  }
  const compiled = formulasIn(sources, scope);
  return {
    outputs: compiled.formulas.map(({ range }, k) => ({
      name: sources[k].name,
      ...(range && { range }),
    })),
    paths: sources.map(({ path }) => path),
    formulas: compiled.codeCost ? undefined : Object.values(outputs),
    codeCost: compiled.codeCost,
    cost: compiled.cost,
    staysFinite: (limit) => !compiled.codeCost && compiled.staysFinite(limit),
    evaluate: (points, out) => compiled.evaluate(points, out),
    side(output, sign) {
      const { text, path } = sources[output];
      return eventIn({ text: `(${text}) ${sign > 0 ? ">" : "<"} 0`, path }, scope);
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
  return outputsEvaluator(Object.fromEntries(outputs.map(([name], k) => [name, texts[k]])), scope);
}
