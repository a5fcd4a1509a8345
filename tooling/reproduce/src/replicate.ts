import type { Measured } from "./table.js";

/** The mean of independent values, with its standard error. */
export function meanOf(values: readonly number[]): Measured {
  const { length } = values;
  const value = values.reduce((sum, x) => sum + x, 0) / length;
  const squares = values.reduce((sum, x) => sum + (x - value) ** 2, 0);
  return { value, stdError: Math.sqrt(squares / (length - 1) / length) };
}

/** Repeats an experiment that yields several numbers, and gives the mean of each. */
export function replicate(
  times: number,
  experiment: (index: number) => readonly number[],
): Measured[] {
  const rows = Array.from({ length: times }, (_, index) => experiment(index));
  return rows[0].map((_, j) => meanOf(rows.map((row) => row[j])));
}

/** A measured value times a positive constant. */
export function scaled({ value, stdError }: Measured, factor: number): Measured {
  return { value: value * factor, stdError: stdError === null ? null : stdError * factor };
}

/** The ratio of two independent values, with the delta method's error. */
export function quotient(top: Measured, bottom: Measured): Measured {
  const value = top.value / bottom.value;
  if (top.stdError === null || bottom.stdError === null) return { value, stdError: null };
  const stdError = Math.hypot(top.stdError, value * bottom.stdError) / Math.abs(bottom.value);
  return { value, stdError };
}

/** The ratio of the means of paired values, with the delta method's error. */
export function ratioOfMeans(tops: readonly number[], bottoms: readonly number[]): Measured {
  const bottom = meanOf(bottoms).value;
  const value = meanOf(tops).value / bottom;
  const { stdError } = meanOf(tops.map((top, i) => (top - value * bottoms[i]) / bottom));
  return { value, stdError };
}
