import { BATCH_SIZE, createColumns, InputError } from "@is/core";
import { compileFormulas, linearForm } from "@is/formula";
import type { Variables } from "@is/variables";
import type { Space } from "./space.js";

const path = ["proposal", "statistic"];

/** The user's statistic as constant + Σ slopes[j] · coordinate[j]. */
export function statisticOf(
  variables: Variables,
  { factors, toPoints }: Space,
  text: string,
): { constant: number; slopes: number[] } {
  const form = linearForm({ text, path }, variables.scope);
  if (!form?.slopes.some((slope) => slope !== 0)) {
    const message = `${text} is not a weighted sum of the inputs. Give one that is, or leave statistic out.`;
    throw new InputError(message, path);
  }
  const slopes = factors.map(() => 0);
  form.columns.forEach((j, k) => (slopes[j] = form.slopes[k]));
  const { linked } = variables.correlations();
  const bent = linked.find((j) => {
    const { family, support } = variables.marginals[j];
    return slopes[j] !== 0 && (family !== "normal" || support.some(Number.isFinite));
  });
  if (bent !== undefined)
    throw new InputError(
      `${variables.labels[bent]} is correlated and not normal, so a statistic of it has no exact tilt. Leave statistic out.`,
      path,
    );

  const { evaluate } = compileFormulas([{ text, path }], variables.scope);
  /** The statistic with each of these coordinates at 1 in turn, and all others at 0. */
  function atUnits(units: readonly number[]): Float64Array {
    const columns = createColumns(factors.length, Math.max(1, units.length));
    units.forEach((j, i) => (columns[j][i] = 1));
    const values = new Float64Array(columns[0].length);
    evaluate(toPoints(columns), [values]);
    return values;
  }
  const [constant] = atUnits([]);
  for (let start = 0; start < linked.length; start += BATCH_SIZE) {
    const units = linked.slice(start, start + BATCH_SIZE);
    atUnits(units).forEach((value, i) => (slopes[units[i]] = value - constant));
  }
  return { constant, slopes };
}
