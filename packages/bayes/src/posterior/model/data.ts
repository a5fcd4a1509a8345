import { InputError, suggest, within, type Path, type Table } from "@is/core";
import type { Rows } from "@is/formula";

/** The used part of a table. JSON has no infinity, so that is kept as text. */
export interface DataSpec {
  readonly source: string;
  readonly rows: number;
  /** Each name in the formulas, with one column, or one for each element of a vector. */
  readonly inputs: readonly { name: string; columns: (number | string)[][] }[];
}

const CONSTANTS = new Set(["pi", "inf", "true", "false"]);
const NUMBERED = /^(?:[._]?(\d+)|\[(\d+)\])$/;

/** A header as a formula spells it: `log dose` is `log_dose`. */
const spelling = (header: string): string => header.replace(/[^\p{L}\p{M}\p{Nd}_]+/gu, "_");

/** The column of that name, or else the columns `x1`, `x2`, … of a vector `x`. */
function headersOf({ names, source }: Table, name: string, path: Path): string[] {
  if (names.includes(name)) return [name];
  const respelt = names.filter((header) => spelling(header) === name);
  if (respelt.length > 1)
    throw new InputError(
      `"${name}" could be "${respelt[0]}" or "${respelt[1]}" of ${source}. Rename one.`,
      path,
    );
  if (respelt.length === 1 || CONSTANTS.has(name)) return respelt;

  const elements = names
    .flatMap((header) => {
      const match = header.startsWith(name) && NUMBERED.exec(header.slice(name.length));
      return match ? [{ header, index: Number(match[1] ?? match[2]) }] : [];
    })
    .sort((a, b) => a.index - b.index);
  const odd = elements.findIndex(({ index }, k) => index !== k + 1);
  if (odd < 0) return elements.map(({ header }) => header);
  throw new InputError(
    `Element ${odd + 1} of the vector "${name}" would be the column "${elements[odd].header}". Number the columns from 1 without gaps, or list them, as in [${name}1, ${name}3].`,
    path,
  );
}

/** Reads a column for each mentioned name that the model does not declare. */
export function usedData(
  table: Table,
  mentioned: ReadonlyMap<string, Path>,
  declared: ReadonlySet<string>,
): DataSpec {
  if (table.rowCount === 0)
    throw new InputError(`${table.source} has no rows. Give at least one.`, ["data"]);
  const read = (header: string): (number | string)[] =>
    Array.from(
      within(["data"], () => table.numbers(header)),
      (value) => (Number.isFinite(value) ? value : String(value)),
    );
  const inputs = [...mentioned].flatMap(([name, path]) => {
    if (declared.has(name)) return [];
    const headers = headersOf(table, name, path);
    if (headers.length > 0) return [{ name, columns: headers.map(read) }];
    if (CONSTANTS.has(name)) return [];
    const remedy = suggest(name, [...table.names.map(spelling), ...declared]);
    throw new InputError(
      `"${name}" is not a parameter, a definition or a column of ${table.source}. ${remedy}`,
      path,
    );
  });
  return { source: table.source, rows: table.rowCount, inputs };
}

/** The one row of a model without data. */
export const NO_DATA: Rows = { count: 1, inputs: [], columns: [], place: () => "" };

export function rowsOf({ source, rows, inputs }: DataSpec): Rows {
  return {
    count: rows,
    inputs: inputs.map(({ name, columns }) => ({ name, size: columns.length })),
    columns: inputs.flatMap(({ columns }) =>
      columns.map((column) => Float64Array.from(column, Number)),
    ),
    place(row) {
      const cells = inputs
        .filter(({ columns }) => columns.length === 1)
        .map(({ name, columns }) => `${name} = ${columns[0][row]}`);
      return `data row ${row + 1} of ${source}${cells.length > 0 ? ` (${cells.join(", ")})` : ""}`;
    },
  };
}
