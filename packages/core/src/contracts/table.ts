/** A comment line of a data file. */
export interface TableComment {
  /** The index of the first row of data after it; `rowCount` if there is none. */
  readonly beforeRow: number;
  /** The line without its `#` and padding. */
  readonly text: string;
}

/**
 * Named columns of equal length. Rows count from 0. A column is converted only when it is asked
 * for, so a bad cell in an unused column is harmless.
 */
export interface Table {
  /** What messages call the table, such as the name of its file. */
  readonly source: string;
  readonly names: readonly string[];
  readonly rowCount: number;
  readonly comments: readonly TableComment[];
  /** The table's spelling of the first of `names` it has, ignoring case, spaces and underscores. */
  find(...names: string[]): string | undefined;
  /**
   * A new array of a column's numbers, which may be infinite. An empty or non-numeric cell is an
   * input error, or with `missing: "nan"` is NaN, for a caller that drops and counts such cells.
   */
  numbers(name: string, options?: { missing?: "refuse" | "nan" }): Float64Array;
  texts(name: string): string[];
  /** Such as `book.csv, row 12, column pd`, with the row as the user's editor numbers it. */
  place(row: number, name?: string): string;
}
