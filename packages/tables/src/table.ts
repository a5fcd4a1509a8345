import { InputError, suggest, type Table } from "@is/core";
import { placeOf, type Cells } from "./cells.js";
import { ColumnReader } from "./column.js";

/** `Log Weight`, `log_weight` and `logWeight` are one name. */
const fold = (name: string): string => name.normalize().replace(/[\s_]/g, "").toLowerCase();

export function createTable(cells: Cells): Table {
  const { source, header, rowCount, comments } = cells;
  const names = header.filter((name) => name !== "");
  const reader = new ColumnReader(cells);
  const columnsByName = new Map<string, number[]>();
  header.forEach((name, column) => {
    if (name === "") return;
    const columns = columnsByName.get(fold(name));
    if (columns) columns.push(column);
    else columnsByName.set(fold(name), [column]);
  });

  /** An exact spelling wins, so that `x` and `X` can be two columns. */
  function matches(name: string): number[] {
    const loose = columnsByName.get(fold(name)) ?? [];
    const exact = loose.filter((column) => header[column] === name);
    return exact.length > 0 ? exact : loose;
  }

  function columnOf(name: string): number {
    const [column, twin] = matches(name);
    if (column === undefined)
      throw new InputError(`${source} has no column "${name}". ${suggest(name, names)}`);
    if (twin === undefined) return column;
    throw new InputError(
      `${source}: columns ${column + 1} and ${twin + 1} are both named "${name}". Rename one.`,
    );
  }

  return {
    source,
    names,
    rowCount,
    comments,
    find(...wanted) {
      const name = wanted.find((candidate) => matches(candidate).length > 0);
      return name === undefined ? undefined : header[columnOf(name)];
    },
    numbers: (name, { missing = "refuse" } = {}) => reader.numbers(columnOf(name), missing),
    texts(name) {
      const column = columnOf(name);
      return Array.from({ length: rowCount }, (_, row) => String(cells.at(row, column)));
    },
    place: (row, name) => placeOf(cells, row, name),
  };
}
