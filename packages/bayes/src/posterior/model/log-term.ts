import { InputError, type Points } from "@is/core";
import { compileRows, type Rows } from "@is/formula";
import type { CodeScope } from "@is/variables";

/** A log density that is a sum over rows. Its values are finite or −∞. */
export interface LogTerm {
  readonly cost: number;
  total(points: Points, out: Float64Array): void;
  each(points: Points, out: Points): void;
}

const MOST_SHOWN = 30;

export function describePoint(labels: readonly string[], point: readonly number[]): string {
  const shown = labels
    .slice(0, MOST_SHOWN)
    .map((label, j) => `${label} = ${Number(point[j].toPrecision(6))}`);
  return shown.join(", ") + (labels.length > MOST_SHOWN ? ", …" : "");
}

/** In free space the priors are independent standard normals. */
export function setLogPrior(free: Points, out: Float64Array): void {
  out.fill(-0.5 * free.length * Math.log(2 * Math.PI));
  for (const scores of free)
    for (let i = 0; i < scores.length; i++) out[i] -= 0.5 * scores[i] * scores[i];
}

/** NaN or +∞ makes a point impossible if overflow caused it, and is otherwise an input error. */
export function compileLogTerm(
  field: string,
  text: string,
  scope: CodeScope,
  rows: Rows,
  labels: readonly string[],
): LogTerm {
  const formula = compileRows({ text, path: [field] }, scope, rows);
  const calls = scope.calls?.();
  const terms = new Float64Array(rows.count);

  function settle(points: Points, at: number, row: number): number {
    const point = points.map((column) => column[at]);
    const { value, overflowed } = formula.trace(point, row);
    if (value < Infinity) return value;
    if (overflowed) return -Infinity;
    const place = rows.columns.length > 0 ? ` in ${rows.place(row)},` : "";
    throw new InputError(
      `${field} is ${value}${place} at ${describePoint(labels, point)}. ` +
        "Check that the data suit the formula, and bound the priors to where it is defined, as with lower: 0 for a scale.",
      [field],
    );
  }

  function settledTotal(points: Points, at: number): number {
    formula.atPoint(points, at, terms);
    let sum = 0;
    for (let row = 0; row < terms.length; row++) {
      if (terms[row] < Infinity) sum += terms[row];
      else {
        const term = settle(points, at, row);
        if (term === -Infinity) return term;
        sum += term;
      }
    }
    return sum < Infinity ? sum : -Infinity;
  }

  return {
    cost: formula.cost + (calls?.cost ?? 0),
    total(parameters, out) {
      const points = calls?.extend(parameters) ?? parameters;
      formula.total(points, out);
      for (let i = 0; i < out.length; i++)
        if (!(out[i] < Infinity)) out[i] = settledTotal(points, i);
    },
    each(parameters, out) {
      const points = calls?.extend(parameters) ?? parameters;
      formula.each(points, out);
      out.forEach((column, row) => {
        for (let i = 0; i < column.length; i++)
          if (!(column[i] < Infinity)) column[i] = settle(points, i, row);
      });
    },
  };
}
