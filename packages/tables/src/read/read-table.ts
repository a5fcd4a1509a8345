import { InputError, parseInput, type Table } from "@is/core";
import { decodeText } from "../decode.js";
import { createTable } from "../table.js";
import { bodyOf } from "./body.js";
import { readDelimited } from "./delimited.js";
import type { Grid } from "./grid.js";
import { MOST_TABLE_BYTES, readOptionsSchema, type ReadOptions } from "./options.js";

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const OLD_EXCEL = [0xd0, 0xcf, 0x11, 0xe0];
const GZIP = [0x1f, 0x8b];

async function readGrid(bytes: Uint8Array, source: string, options: ReadOptions): Promise<Grid> {
  const begins = (signature: number[]) => signature.every((byte, i) => bytes[i] === byte);
  if (begins(ZIP)) return (await import("./workbook.js")).readSheet(bytes, source, options.sheet);
  if (begins(OLD_EXCEL))
    throw new InputError(`${source} is an xls workbook or has a password. Save it as xlsx or CSV.`);
  if (begins(GZIP)) throw new InputError(`${source} is compressed. Unpack it first.`);
  if (options.sheet !== undefined)
    throw new InputError(`${source} is not a workbook, so it has no sheets. Remove this.`, [
      "sheet",
    ]);
  const text = decodeText(bytes, options.encoding);
  if (text !== undefined) return readDelimited(text, source, options.delimiter);
  throw new InputError(
    `${source} is not ${options.encoding ?? "UTF-8 or UTF-16"} text, nor a workbook. ` +
      "Save it as CSV in UTF-8, or as xlsx.",
  );
}

/** Reads CSV, TSV or xlsx, whichever the bytes are. Messages call the file `source`. */
export async function readTable(
  bytes: Uint8Array,
  source: string,
  options: ReadOptions = {},
): Promise<Table> {
  const checked = parseInput(readOptionsSchema, options);
  if (bytes.length > MOST_TABLE_BYTES)
    throw new InputError(
      `${source} is over the limit of ${MOST_TABLE_BYTES / 2 ** 20} MB. Use fewer rows or columns.`,
    );
  return createTable(bodyOf(await readGrid(bytes, source, checked), source, checked));
}
