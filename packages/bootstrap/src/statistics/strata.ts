import { InputError } from "@is/core";
import type { Stratum } from "./statistic.js";

/** The rows that bear each label, with labels in order of first appearance. */
export function splitRows<Label>(
  rows: readonly number[],
  labels: ArrayLike<Label>,
): Map<Label, number[]> {
  const parts = new Map<Label, number[]>();
  for (const row of rows) {
    const part = parts.get(labels[row]);
    if (part) part.push(row);
    else parts.set(labels[row], [row]);
  }
  return parts;
}

/** Consecutive runs of rows with the given sizes. */
export function runsOf(sizes: readonly number[]): Stratum[] {
  let end = 0;
  return sizes.map((size) => ({ start: (end += size) - size, size }));
}

export const rowCountOf = (strata: readonly Stratum[]): number =>
  strata.reduce((rows, { size }) => rows + size, 0);

/** The weights of the data as they are. */
export const equalWeights = (strata: readonly Stratum[]): Float64Array =>
  new Float64Array(rowCountOf(strata)).fill(1);

export function requireTwo(rows: readonly number[], what: string, field: string, after = ""): void {
  if (rows.length >= 2) return;
  throw new InputError(
    `The bootstrap needs at least two rows, but ${what} has ${rows.length}${after}. ` +
      (field === "strata" ? "Merge it with another stratum." : "Give more data."),
    [field],
  );
}

/** Subtracts each stratum's weighted mean, in place. Equal values become exactly 0. */
export function centreWithin(
  strata: readonly Stratum[],
  weights: Float64Array,
  values: Float64Array,
): Float64Array {
  for (const { start, size } of strata) {
    const first = values[start];
    let sum = 0;
    for (let i = start; i < start + size; i++) sum += weights[i] * (values[i] -= first);
    for (let i = start; i < start + size; i++) values[i] -= sum / size;
  }
  return values;
}
