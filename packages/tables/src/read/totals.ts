import { InputError } from "@is/core";
import { placeOf, quote, type Cell, type Cells } from "../cells.js";
import { roughNumber } from "../number-text.js";

const SUMMARY =
  /^(?:(?:grand |sub-? ?)?totals?|totale|totaal|sum|summe|somme|suma|gesamt|mean|average)\s*:?$/i;
const SUM_TOLERANCE = 1e-3;

const isLabel = (cell: Cell): boolean => typeof cell === "string" && SUMMARY.test(cell);

function firstRowWith(cells: Cells, column: number, test: (cell: Cell) => boolean): number {
  for (let row = 0; row < cells.rowCount; row++) if (test(cells.at(row, column))) return row;
  return -1;
}

/** For each number in a row other than 0, whether it is the sum of the column above it. */
function sumsAbove(cells: Cells, row: number): boolean[] {
  return cells.header.flatMap((_, column) => {
    const value = roughNumber(cells.at(row, column));
    if (!value) return [];
    let sum = 0;
    for (let above = 0; above < row; above++) sum += roughNumber(cells.at(above, column)) || 0;
    return [Math.abs(sum - value) < SUM_TOLERANCE * Math.abs(value)];
  });
}

/** Refuses a row of totals, which would pass for one more observation. */
export function checkTotals(cells: Cells): void {
  const refusal = (row: number, evidence: string) =>
    new InputError(
      `${placeOf(cells, row)}: this looks like a row of totals (${evidence}). ` +
        "Remove it, or if it is data, give it another label.",
    );

  // Only the first label is tested against the sums, which keeps the work linear.
  const labelled = firstRowWith(cells, 0, isLabel);
  if (labelled > 1 && sumsAbove(cells, labelled).includes(true))
    throw refusal(labelled, `it is labelled ${quote(cells.at(labelled, 0))}`);

  const last = cells.rowCount - 1;
  const final = cells.header.map((_, column) => cells.at(last, column));
  const column = final.findIndex(isLabel);
  // A label that an earlier row shares is a category.
  if (
    last > 0 &&
    column >= 0 &&
    firstRowWith(cells, column, (cell) => cell === final[column]) === last
  )
    throw refusal(last, `it is labelled ${quote(final[column])}`);

  if (last < 3 || final[0] !== "" || cells.at(last - 1, 0) === "") return;
  const sums = sumsAbove(cells, last);
  if (sums.length > 0 && sums.every(Boolean)) throw refusal(last, "it sums the rows above");
}
