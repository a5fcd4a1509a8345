import { within } from "@is/core";
import { checkedNumbers, findColumn, fractions, portfolioError, requireColumn } from "./columns.js";
import type { Book } from "./engine/index.js";
import type { CreditInput } from "./input.js";
import { givenDependence, type Dependence } from "./loadings.js";
import { sectorDependence } from "./sectors.js";

/** A portfolio as plain data. */
export interface Portfolio {
  /** The obligors whose default is uncertain and costs something. */
  readonly book: Book;
  /** The row of each of the book's obligors. */
  readonly rows: readonly number[];
  /** For every row, the probability of default, and exposure × loss given default. */
  readonly pd: readonly number[];
  readonly loss: readonly number[];
  readonly labels: readonly (readonly [name: string, texts: string[]])[];
  readonly totalExposure: number;
  /** The loss from obligors of PD 1, and from all of PD above 0. */
  readonly certainLoss: number;
  readonly greatestLoss: number;
  readonly expectedLoss: number;
  readonly notes: readonly string[];
}

/** An amount to 12 digits, so that losses of 0.1 and 0.2 do not pass a threshold of 0.3. */
export function rounded(amount: number): number {
  return Number.isInteger(amount) && amount < 1e12 ? amount : Number(amount.toPrecision(12));
}

/** Kahan's sum, whose error does not grow with the number of obligors. */
function total(amounts: Iterable<number>): number {
  let [sum, lost] = [0, 0];
  for (const amount of amounts) {
    const next = sum + (amount - lost);
    lost = next - sum - (amount - lost);
    sum = next;
  }
  return rounded(sum);
}

/** Sparse rows, with the factors that no obligor loads on left out. */
function sparseLoadings(
  dependence: Dependence,
  rows: readonly number[],
): Pick<Book, "factors" | "loadings"> {
  const renumbered = new Map<number, number>();
  const loadings = { start: [0], factor: [] as number[], value: [] as number[] };
  for (const row of rows) {
    for (const { factor, value } of dependence.loadingsOf(row)) {
      if (value === 0) continue;
      const index = renumbered.get(factor) ?? renumbered.size;
      renumbered.set(factor, index);
      loadings.factor.push(index);
      loadings.value.push(value);
    }
    loadings.start.push(loadings.value.length);
  }
  return { factors: Math.max(1, renumbered.size), loadings };
}

/** Reads and checks the portfolio, and sets aside the obligors whose loss is known. */
export function readPortfolio(input: CreditInput): Portfolio {
  const { portfolio: table } = input;
  const pdColumn = requireColumn(table, "pd");
  const exposureColumn = requireColumn(table, "exposure", "ead");
  const lgdColumn = findColumn(table, "lgd");
  const pd = Array.from(fractions(table, pdColumn, "a probability of default"));
  const exposure = checkedNumbers(table, exposureColumn, (value) =>
    value >= 0 && value < Infinity
      ? null
      : "an exposure is finite and at least 0. Net a short position against its obligor's others.",
  );
  const lgd = lgdColumn === undefined ? null : fractions(table, lgdColumn, "a loss given default");
  const loss = Array.from(exposure, (amount, row) => amount * (lgd?.[row] ?? 1));
  const totalExposure = total(exposure);
  if (!(totalExposure < 1e100))
    throw portfolioError(`The exposures in ${table.source} sum to over 1e100. Use a larger unit.`);

  const dependence = givenDependence(table, input) ?? sectorDependence(table, input);
  const rows = [...pd.keys()].filter((row) => pd[row] > 0 && pd[row] < 1 && loss[row] > 0);
  const used = new Set([pdColumn, exposureColumn, lgdColumn, ...dependence.columns]);
  return {
    book: {
      pd: rows.map((row) => pd[row]),
      loss: rows.map((row) => loss[row]),
      ...sparseLoadings(dependence, rows),
      df: input.df ?? null,
    },
    rows,
    pd,
    loss,
    labels: table.names
      .filter((name) => !used.has(name))
      .map((name) => [name, within(["portfolio"], () => table.texts(name))]),
    totalExposure,
    certainLoss: total(loss.filter((_, row) => pd[row] === 1)),
    greatestLoss: total(loss.filter((_, row) => pd[row] > 0)),
    expectedLoss: total(loss.map((amount, row) => amount * pd[row])),
    notes: dependence.notes,
  };
}
