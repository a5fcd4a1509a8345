import type { Cell } from "../cells.js";

/** A line that begins with `#`. It may yet prove to be the header. */
export interface Remark {
  readonly line: number;
  readonly text: string;
  /** The line cut at its delimiters. */
  cells(): Cell[];
}

/** A file's records other than blank ones and comments, before the header is known. */
export interface Grid {
  readonly length: number;
  readonly remarks: readonly Remark[];
  /** Whether a missing or extra delimiter would move cells into the wrong column. */
  readonly delimited: boolean;
  readonly pointByDefault: boolean;
  width(record: number): number;
  /** "" beyond the end of the record. */
  at(record: number, column: number): Cell;
  line(record: number): number;
}

export const cellsOf = (grid: Grid, record: number): Cell[] =>
  Array.from({ length: grid.width(record) }, (_, column) => grid.at(record, column));

/** The number of cells up to the last that is filled. */
export const extent = (cells: readonly Cell[]): number =>
  cells.findLastIndex((cell) => cell !== "") + 1;

/** The most frequent value; of several, the largest. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
