import { createColumns, createRng, InputError, type Path } from "@is/core";
import { compileFormulas, type Scope } from "@is/formula";
import type { Variables } from "../../variables/variables.js";

/** Σ slopes[k] · input[columns[k]], up to a constant. */
export interface LinearStatistic {
  readonly name: string;
  readonly columns: readonly number[];
  readonly slopes: readonly number[];
}

/** Formulas made of these and arithmetic have no steps, so a bend cannot hide between test points. */
const SMOOTH = new Set(["sum", "mean", "dot", "sqrt", "exp", "log", "sin", "cos"]);
const PROBES = 256;
/** A long step keeps the constant's rounding out of the slopes. */
const STEP = 2 ** 40;
const TOLERANCE = 1e-9;

/** Whether a definition, and all that it uses of the inputs, is smooth. */
function isSmooth(name: string, { define = {} }: Scope): boolean {
  const texts = new Map(Object.entries(define));
  const reached = new Set([name]);
  for (const next of reached) {
    const text = texts.get(next) ?? "";
    if (/[<>=?!&|%]|\b(?:and|or|not)\b/.test(text)) return false;
    for (const [, word, call] of text.matchAll(/([\p{L}_][\p{L}\p{M}\p{Nd}_]*)\s*(\()?/gu)) {
      if (call && !SMOOTH.has(word)) return false;
      reached.add(word);
    }
  }
  return true;
}

/** The slopes of a definition. Refuses one that is not linear in the inputs. */
export function linearStatistic(
  { scope, labels }: Variables,
  name: string,
  path: Path,
): LinearStatistic {
  const { evaluate, formulas } = compileFormulas([{ text: name, path }], scope);
  const [{ columns }] = formulas;
  const points = createColumns(labels.length, PROBES);
  const values = new Float64Array(PROBES);
  evaluate(points, [values]);
  const [constant] = values;

  const slopes: number[] = [];
  for (let start = 0; start < columns.length; start += PROBES) {
    const group = columns.slice(start, start + PROBES);
    group.forEach((j, i) => (points[j][i] = STEP));
    evaluate(points, [values]);
    group.forEach((j, i) => {
      slopes.push((values[i] - constant) / STEP);
      points[j][i] = 0;
    });
  }

  // Test points of every size from 2⁻⁶⁴ to 2⁶⁴.
  const rng = createRng("linear statistic");
  for (const j of columns) {
    rng.fillNormal(points[j]);
    for (let i = 0; i < PROBES; i++) points[j][i] *= 2 ** (i / 2 - 64);
  }
  evaluate(points, [values]);
  const fits = values.every((value, i) => {
    const terms = [constant, ...columns.map((j, k) => slopes[k] * points[j][i])];
    const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
    return (
      size < Infinity &&
      Math.abs(terms.reduce((rest, term) => rest - term, value)) <= TOLERANCE * size
    );
  });
  if (fits && isSmooth(name, scope) && slopes.some((slope) => slope !== 0))
    return { name, columns, slopes };
  throw new InputError(
    `${name} is not a plain weighted sum of the inputs, so its distribution is not known. ` +
      "Give logWeight, or use weights: separate.",
    path,
  );
}
