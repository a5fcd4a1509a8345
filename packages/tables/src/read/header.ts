import { InputError } from "@is/core";
import type { Cell } from "../cells.js";
import { isNumeric } from "../number-text.js";
import { cellsOf, commonest, extent, type Grid } from "./grid.js";

const RECORDS_SAMPLED = 100;

export interface Header {
  readonly names: string[];
  readonly line: number;
  /** The first record of data. */
  readonly body: number;
}

const filled = (cells: Cell[]): Cell[] => cells.filter((cell) => cell !== "");
const isWords = (cells: Cell[]): boolean => !cells.some(isNumeric);
const namesOf = (cells: Cell[]): string[] => cells.slice(0, extent(cells)).map(String);

function fromRecord(grid: Grid, record: number): Header {
  return { names: namesOf(cellsOf(grid, record)), line: grid.line(record), body: record + 1 };
}

/** NumPy writes the names as a comment, `# x,y`. A first column may also be named `#`. */
function fromRemark(grid: Grid, line: number): Header | undefined {
  const cells = grid.remarks.find((remark) => remark.line === line)?.cells();
  if (!cells) return undefined;
  let body = 0;
  while (body < grid.length && grid.line(body) < line) body++;
  const [first, ...rest] = namesOf(cells);
  const bare = first.replace(/^#\s*/, "");
  const isMarkOnly = bare === "" && rest.length === grid.width(body);
  return { names: isMarkOnly ? rest : [bare || first, ...rest], line, body };
}

function statedHeader(grid: Grid, line: number, source: string): Header {
  for (let record = 0; record < grid.length && grid.line(record) <= line; record++)
    if (grid.line(record) === line) return fromRecord(grid, record);
  const header = fromRemark(grid, line);
  if (header) return header;
  throw new InputError(`${source}, row ${line} is empty. Give the row of the column names.`, [
    "headerRow",
  ]);
}

/**
 * The header is the first row that is as wide as the data. Narrower rows above it are titles, as
 * are rows of words that a blank line parts from a later header.
 */
export function findHeader(grid: Grid, source: string, headerRow?: number): Header {
  if (headerRow !== undefined) return statedHeader(grid, headerRow, source);
  const length = Math.min(grid.length, RECORDS_SAMPLED);
  const rows = Array.from({ length }, (_, record) => cellsOf(grid, record));
  const data = rows.filter((row) => !isWords(row));
  const width = commonest((data.length > 0 ? data : rows).map(extent));
  const isWide = (row: Cell[]): boolean => extent(row) >= width;
  let found = rows.findIndex(isWide);

  if (isWords(rows[found])) {
    const firstData = rows.findIndex((row, record) => record > found && !isWords(row));
    for (let record = found + 1; record < firstData; record++) {
      const parted = grid.line(record) > grid.line(record - 1) + 1;
      const wider = filled(rows[record]).length > filled(rows[found]).length + 1;
      if (isWide(rows[record]) && (parted || wider)) found = record;
    }
    return fromRecord(grid, found);
  }

  // This row holds numbers, so it may be data under a header that was passed over.
  const remark = fromRemark(grid, grid.line(found) - 1);
  if (remark && remark.names.length >= width && isWords(remark.names)) return remark;
  const onlyNumbers = filled(rows[found]).every(isNumeric);
  const above = rows.slice(0, found).findLastIndex(isWords);
  if (above >= 0 && (onlyNumbers || filled(rows[above]).length > 1)) return fromRecord(grid, above);
  // Names such as 2023 and 2024 are told from data by a word above a column of numbers.
  const next = rows[found + 1] ?? [];
  if (rows[found].some((cell, i) => cell !== "" && !isNumeric(cell) && isNumeric(next[i] ?? "")))
    return fromRecord(grid, found);
  const line = grid.line(found);
  throw new InputError(
    `${source}, row ${line}: this looks like data, and no row of column names is above it. ` +
      `Add one, or if these are the names, say so: { file: ${source}, headerRow: ${line} }.`,
  );
}
