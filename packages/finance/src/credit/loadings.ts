import { InputError, type Table } from "@is/core";
import { checkedNumbers, portfolioError } from "./columns.js";
import type { Correlations } from "./input.js";

/** An obligor's weight on one of the independent standard normal factors. */
export interface Loading {
  readonly factor: number;
  readonly value: number;
}

/** How a portfolio's rows load on the factors. */
export interface Dependence {
  /** The columns that were read for it, which are therefore not labels. */
  readonly columns: readonly string[];
  readonly notes: readonly string[];
  loadingsOf(row: number): Loading[];
}

const MOST_FACTORS = 500;

/** Squares such as 0.6² + 0.8² may pass 1 by this much through rounding alone. */
const ROUNDING = 1e-12;

/** The loadings in columns `f1`, `f2`, …, or null if the table has none. */
export function givenDependence(table: Table, correlations: Correlations): Dependence | null {
  const columns = table.names.filter((name) => /^\s*f[\s_]*\d+\s*$/i.test(name));
  if (columns.length === 0) return null;
  if (columns.length > MOST_FACTORS)
    throw portfolioError(
      `${table.source} has ${columns.length} factors; the limit is ${MOST_FACTORS}. Keep the leading ones.`,
    );
  for (const field of ["assetCorrelation", "sectorCorrelation"] as const)
    if (correlations[field] !== undefined)
      throw new InputError(
        `${table.source} has loadings (${columns[0]}), which already fix the correlations. Remove them, or this field.`,
        [field],
      );
  const values = columns.map((name) =>
    checkedNumbers(table, name, (value) =>
      Math.abs(value) <= 1
        ? null
        : "the squares of an obligor's loadings sum to at most 1. Scale them down.",
    ),
  );
  for (let row = 0; row < table.rowCount; row++) {
    const squares = values.reduce((sum, column) => sum + column[row] ** 2, 0);
    if (squares > 1 + ROUNDING)
      throw portfolioError(
        `${table.place(row)}, columns ${columns[0]} to ${columns.at(-1)}: the squares of the loadings sum to ` +
          `${Number(squares.toPrecision(12))}, but may not exceed 1. Scale them down.`,
      );
  }
  return {
    columns,
    notes: [],
    loadingsOf: (row) => values.map((column, factor) => ({ factor, value: column[row] })),
  };
}
