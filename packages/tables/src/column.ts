import { InputError } from "@is/core";
import { placeOf, quote, type Cell, type Cells } from "./cells.js";
import { currencyOf, parseNumber, type DecimalMark } from "./number-text.js";

/** How many rows of the other columns are searched for evidence of the decimal mark. */
const ROWS_CONSULTED = 1000;
const STATE_MARK = 'Say which, as in { file: data.csv, decimal: "," } or decimal: ".".';

/** The one mark under which a cell is a number, "either" if both give it a different value. */
function markShownBy(cell: Cell): DecimalMark | "either" | undefined {
  if (typeof cell === "number" || !/[.,．，]/.test(cell)) return undefined;
  const point = !Number.isNaN(parseNumber(cell, "."));
  const comma = !Number.isNaN(parseNumber(cell, ","));
  if (point) return comma ? "either" : ".";
  return comma ? "," : undefined;
}

/** The marks that the file's columns show. Columns of text, such as "1,2" or "v1", do not count. */
function marksOfFile(cells: Cells): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  const rows = Math.min(cells.rowCount, ROWS_CONSULTED);
  for (let column = 0; column < cells.header.length; column++) {
    const shown = new Set<DecimalMark>();
    let words = 0;
    for (let row = 0; row < rows; row++) {
      const cell = cells.at(row, column);
      const mark = markShownBy(cell);
      if (mark === "." || mark === ",") shown.add(mark);
      else if (!mark && typeof cell === "string" && cell && Number.isNaN(parseNumber(cell, ".")))
        words++;
    }
    if (words <= rows / 10) for (const mark of shown) marks.add(mark);
  }
  return marks;
}

/** Converts columns to numbers, deciding the decimal mark of each from evidence. */
export class ColumnReader {
  readonly #cells: Cells;
  #fileMarks: Set<DecimalMark> | undefined;

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  numbers(column: number, missing: "refuse" | "nan"): Float64Array {
    const cells = this.#cells;
    const mark = cells.decimal ?? this.#markOf(column);
    const values = new Float64Array(cells.rowCount);
    let currency: string | undefined;
    for (let row = 0; row < values.length; row++) {
      const cell = cells.at(row, column);
      const value = typeof cell === "number" ? cell : parseNumber(cell, mark);
      values[row] = value;
      if (Number.isNaN(value)) this.#checkMissing(row, column, mark, missing);
      else if (typeof cell === "string") {
        const symbol = currencyOf(cell);
        currency ??= symbol;
        if (symbol && symbol !== currency)
          throw this.#fault(row, column, `${quote(cell)} is not in ${currency}. Use one currency.`);
      }
    }
    return values;
  }

  /** A number with the wrong mark is never taken for a missing one. */
  #checkMissing(row: number, column: number, mark: DecimalMark, missing: "refuse" | "nan"): void {
    const cell = this.#cells.at(row, column);
    let cause: string;
    if (markShownBy(cell)) {
      const basis = this.#cells.decimal ? "the stated one" : "that of the cells above";
      cause = `${quote(cell)} has another decimal mark than ${basis}, "${mark}". Use one mark.`;
    } else if (missing === "nan") return;
    else if (cell === "") cause = "the cell is empty. Fill it in, or remove the row.";
    else cause = `${quote(cell)} is not a number. Correct it, or remove the row.`;
    throw this.#fault(row, column, cause);
  }

  /** The column's own evidence comes first, then that of the other columns, then the format's. */
  #markOf(column: number): DecimalMark {
    const cells = this.#cells;
    let doubtful: number | undefined;
    for (let row = 0; row < cells.rowCount; row++) {
      const mark = markShownBy(cells.at(row, column));
      if (mark === "either") doubtful ??= row;
      else if (mark) return mark;
    }
    if (doubtful === undefined) return ".";

    const cell = String(cells.at(doubtful, column));
    const marks = (this.#fileMarks ??= marksOfFile(cells));
    if (cells.pointByDefault && /[.．]/.test(cell)) {
      if (!marks.has(",")) return ".";
    } else if (marks.size === 1) return [...marks][0];
    const readings = `${parseNumber(cell, ".")} or ${parseNumber(cell, ",")}`;
    throw this.#fault(doubtful, column, `${quote(cell)} could be ${readings}. ${STATE_MARK}`);
  }

  #fault(row: number, column: number, cause: string): InputError {
    return new InputError(`${placeOf(this.#cells, row, this.#cells.header[column])}: ${cause}`);
  }
}
