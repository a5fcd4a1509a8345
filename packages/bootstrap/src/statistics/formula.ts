import { InputError } from "@is/core";
import { compileFormulas, isName, type CompiledFormulas } from "@is/formula";
import type { Functional } from "./functional.js";
import { centred, functionOfMeans } from "./moments.js";

const PATH = ["statistic", "formula"];
const MOST_MEANS = 64;
const WORD = /(?<![\p{L}\p{M}\p{Nd}_.])([\p{L}_][\p{L}\p{M}\p{Nd}_]*)(\s*\()?/gu;

const compile = (texts: readonly string[], names: readonly string[]): CompiledFormulas =>
  compileFormulas(
    texts.map((text) => ({ text, path: PATH })),
    { inputs: names.map((name) => ({ name })) },
  );

const mentions = (text: string): Set<string> =>
  new Set(Array.from(text.matchAll(WORD), ([, word, bracket]) => (bracket ? "" : word)));

/** Checks a formula of means, and returns those of the available columns that it uses. */
export function formulaColumns(formula: string, available: readonly string[]): string[] {
  const names = [...new Set(available)].filter(isName);
  // Compiled as written first, so that a syntax error points into the user's own text.
  compile([formula], names);
  const [outside, anywhere] = [mentions(splitMeans(formula, () => "0").outer), mentions(formula)];
  const bare = names.find((name) => outside.has(name));
  if (bare !== undefined)
    throw new InputError(
      `The column "${bare}" stands outside every mean. Write mean(${bare}).`,
      PATH,
    );
  const used = names.filter((name) => anywhere.has(name));
  if (used.length > 0) return used;
  throw new InputError("The formula uses no column. Write it as in mean(x * y) / mean(x).", PATH);
}

/** The distinct arguments of `mean`, and the formula with a stand-in for each call. */
function splitMeans(
  formula: string,
  standIn: (term: number) => string,
): { outer: string; terms: string[] } {
  const terms: string[] = [];
  let outer = "";
  let end = 0;
  for (const { 0: call, 1: word, 2: bracket, index } of formula.matchAll(WORD)) {
    if (word !== "mean" || !bracket) continue;
    if (index < end)
      throw new InputError(
        "One mean cannot stand inside another. Expand it, as in mean(x^2) - mean(x)^2.",
        PATH,
      );
    outer += formula.slice(end, index);
    end = index + call.length;
    for (let depth = 1; depth > 0 && end < formula.length; end++)
      depth += Number(formula[end] === "(") - Number(formula[end] === ")");
    const term = formula.slice(index + call.length, end - 1).trim();
    if (!terms.includes(term)) terms.push(term);
    if (terms.length > MOST_MEANS)
      throw new InputError(
        `The formula has more than ${MOST_MEANS} different means. Use fewer.`,
        PATH,
      );
    outer += ` ${standIn(terms.indexOf(term))} `;
  }
  return { outer: outer + formula.slice(end), terms };
}

/** What stands inside each mean, with its value in every row. */
export function formulaTerms(
  formula: string,
  names: readonly string[],
  columns: readonly Float64Array[],
): { text: string; values: Float64Array }[] {
  const { terms } = splitMeans(formula, String);
  const out = terms.map(() => new Float64Array(columns[0].length));
  compile(terms, names).evaluate(columns, out);
  return terms.map((text, k) => ({ text, values: out[k] }));
}

const standIn = (term: number): string => `mean_${term}`;

export function formulaOfMeans(
  formula: string,
  names: readonly string[],
  columns: readonly Float64Array[],
): Functional {
  const terms = formulaTerms(formula, names, columns).map(({ values }) => centred(values));
  const { evaluate } = compile(
    [splitMeans(formula, standIn).outer],
    terms.map((_, k) => standIn(k)),
  );
  const point = terms.map(() => new Float64Array(1));
  const out = [new Float64Array(1)];
  function combine(means: Float64Array): number {
    for (let k = 0; k < terms.length; k++) point[k][0] = terms[k].centre + means[k];
    evaluate(point, out);
    return Number.isFinite(out[0][0]) ? out[0][0] : NaN;
  }
  /** Five-point differences, with a step far below the mean's sampling error but above its rounding. */
  function partial(means: Float64Array, k: number): number {
    const { centre, values } = terms[k];
    const deviation = values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length;
    if (deviation === 0) return 0;
    const least = Math.max((1e-3 * deviation) / Math.sqrt(values.length), 1e-12 * Math.abs(centre));
    const step = 2 ** Math.round(Math.log2(least));
    const at = (steps: number): number => combine(means.with(k, means[k] + steps * step));
    return (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step);
  }
  return functionOfMeans(
    terms.map(({ values }) => values),
    combine,
    (means) => terms.map((_, k) => partial(means, k)),
  );
}
