import { InputError, type TableComment } from "@is/core";
import { quote, type Cells } from "../cells.js";
import { isNumeric } from "../number-text.js";
import { cellsOf, extent, type Grid } from "./grid.js";
import { findHeader, type Header } from "./header.js";
import type { ReadOptions } from "./options.js";
import { checkTotals } from "./totals.js";

const SPREADSHEET_ERROR = /^#(?:N\/A|[A-Z/0]+[!?])/;

/** In delimited text, a row of another width has cells under the wrong names. */
function checkWidths(grid: Grid, { names, body }: Header, source: string): void {
  for (let record = body; record < grid.length; record++) {
    const width = grid.width(record);
    if (width === names.length) continue;
    const count = width < names.length ? width : extent(cellsOf(grid, record));
    if (width > names.length && count <= names.length) continue;
    const remedy =
      count < names.length
        ? 'Add what is missing, or begin the line with "# " if it is a note.'
        : "Name every column, and put quotes round a cell that holds the delimiter.";
    throw new InputError(
      `${source}, row ${grid.line(record)}: the row has ${count} cell${count === 1 ? "" : "s"}, ` +
        `but the header has ${names.length}. ${remedy}`,
    );
  }
}

/** The comments. One that may be a row of data, such as `#12,0.5`, is refused. */
function commentsOf(grid: Grid, header: Header, source: string): TableComment[] {
  let record = header.body;
  return grid.remarks
    .filter(({ line }) => line !== header.line)
    .map((remark) => {
      const { line, text } = remark;
      const cells = line > header.line && !text.startsWith("# ") ? remark.cells() : [];
      const fits = cells.length >= header.names.length;
      if (fits && (SPREADSHEET_ERROR.test(text) || cells.some(isNumeric)))
        throw new InputError(
          `${source}, row ${line}: ${quote(cells[0])} could begin a comment or a row of data. ` +
            'Put a space after "#" for a comment, or quotes round the cell for data.',
        );
      while (record < grid.length && grid.line(record) < line) record++;
      return { beforeRow: record - header.body, text: text.slice(1).trim() };
    });
}

/** Finds the table among a file's records, and refuses rows that would be misread. */
export function bodyOf(grid: Grid, source: string, options: ReadOptions): Cells {
  const empty = new InputError(
    `${source} has no rows of data. It needs a row of column names and at least one row below.`,
  );
  if (grid.length === 0) throw empty;
  const header = findHeader(grid, source, options.headerRow);
  const comments = commentsOf(grid, header, source);
  if (header.body === grid.length) throw empty;
  if (grid.delimited) checkWidths(grid, header, source);
  const cells: Cells = {
    source,
    header: header.names,
    rowCount: grid.length - header.body,
    comments,
    decimal: options.decimal,
    pointByDefault: grid.pointByDefault,
    at: (row, column) => grid.at(header.body + row, column),
    rowNumber: (row) => grid.line(header.body + row),
  };
  checkTotals(cells);
  return cells;
}
