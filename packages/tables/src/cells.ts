import type { TableComment } from "@is/core";
import type { DecimalMark } from "./number-text.js";

/** Text, or a number that its source already holds as one. An empty cell is "". */
export type Cell = string | number;

/** The unconverted body of a table, from whichever source. */
export interface Cells {
  readonly source: string;
  /** One for each column; "" for a column without a name. */
  readonly header: readonly string[];
  readonly rowCount: number;
  readonly comments: readonly TableComment[];
  /** The decimal mark, if the user stated it. */
  readonly decimal?: DecimalMark;
  /** Whether 1.234 is a little over one when no other cell tells, as in a comma-separated file. */
  readonly pointByDefault: boolean;
  at(row: number, column: number): Cell;
  /** The number by which the user knows a row. */
  rowNumber(row: number): number;
}

const LONGEST_SHOWN = 40;

export function quote(cell: Cell): string {
  const text = String(cell);
  return JSON.stringify(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
}

export function placeOf(cells: Cells, row: number, name?: string): string {
  const column = name === undefined ? "" : `, column ${name}`;
  return `${cells.source}, row ${cells.rowNumber(row)}${column}`;
}
