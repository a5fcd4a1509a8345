import { InputError, type Table } from "@is/core";
import * as z from "zod";
import type { Cell } from "./cells.js";
import { createTable } from "./table.js";

const EXAMPLE = "{ hours: [3, 5, 7] }";

const isTable = (value: object): value is Table =>
  "numbers" in value && typeof value.numbers === "function";

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

function toCell(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string") return value;
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  return value === null || value === undefined ? "" : (JSON.stringify(value) ?? "");
}

function fromColumns(fields: object): Table {
  const entries: [string, unknown][] = Object.entries(fields);
  if (entries.length === 0) throw new InputError(`Give at least one column, as in ${EXAMPLE}.`);
  const header = entries.map(([name]) => name);
  const columns = entries.map(([name, values]) => {
    if (isList(values)) return values;
    throw new InputError(`A column must be a list, as in ${EXAMPLE}.`, [name]);
  });
  const rowCount = columns[0].length;
  const odd = columns.findIndex(({ length }) => length !== rowCount);
  if (odd >= 0)
    throw new InputError(
      `This column has length ${columns[odd].length}, but "${header[0]}" has ${rowCount}. ` +
        "Give every column one value for each row.",
      [header[odd]],
    );
  if (rowCount === 0) throw new InputError("The columns are empty. Give at least one row.");
  return createTable({
    source: "the table",
    header,
    rowCount,
    comments: [],
    pointByDefault: true,
    at: (row, column) => toCell(columns[column][row]),
    rowNumber: (row) => row + 1,
  });
}

function toTable(value: unknown): Table {
  const isFields = typeof value === "object" && value !== null && !isList(value);
  if (isFields && isTable(value)) return value;
  const file = isFields && "file" in value ? value.file : value;
  if (typeof file === "string")
    throw new InputError(
      `"${file}" names a file, and files are not opened here. ` +
        `Give columns, as in ${EXAMPLE}, or a table from readTable in @is/tables/read.`,
    );
  if (isFields) return fromColumns(value);
  const fault = value === undefined ? "This is missing" : "This is not a table";
  throw new InputError(`${fault}. Give the name of a data file, or columns as in ${EXAMPLE}.`);
}

/** A field that holds a table: a `Table`, or named columns as lists or typed arrays. */
export const tableSchema: z.ZodType<Table> = z.transform((input: unknown, context) => {
  try {
    return toTable(input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.issues.push({ code: "custom", input, message: error.message, path: [...error.path] });
    return z.NEVER;
  }
});
