import { InputError, suggest } from "@is/core";
import { strFromU8, unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import type { Cell } from "../cells.js";
import { isNumeric } from "../number-text.js";
import { extent, type Grid, type Remark } from "./grid.js";

const MOST_UNPACKED_BYTES = 100 * 2 ** 20;
const MOST_CELLS = 5_000_000;

interface Sheet {
  readonly name: string;
  readonly rows: Cell[][];
}

/** The cells from A1 to the farthest one that a sheet names. The parser allocates them all. */
function areaOf(xml: string): number {
  let rows = 0;
  let columns = 1;
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["']/g)) {
    let column = 0;
    for (const letter of letters) column = 26 * column + parseInt(letter, 36) - 9;
    columns = Math.max(columns, column);
    rows = Math.max(rows, Number(digits));
  }
  return rows * columns;
}

/**
 * Unpacks within the limits, and packs again without compression. A part is cut off at the size it
 * declares, so an archive that lies about its sizes cannot swell inside the parser.
 */
function boundedArchive(bytes: Uint8Array, source: string): ArrayBuffer {
  const tooLarge = (limit: string) =>
    new InputError(`${source} is over the limit of ${limit}. Save the sheet as CSV.`);
  let unpacked = 0;
  const parts = unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (!/\.(?:xml|rels)$/.test(name)) return false;
      unpacked += Math.max(size, originalSize);
      if (unpacked <= MOST_UNPACKED_BYTES) return true;
      throw tooLarge(`${MOST_UNPACKED_BYTES / 2 ** 20} MB for an unpacked workbook`);
    },
  });
  let area = 0;
  for (const part of Object.values(parts)) {
    const xml = strFromU8(part);
    if (xml.includes("sheetData")) area += areaOf(xml);
  }
  if (area > MOST_CELLS) throw tooLarge(`${MOST_CELLS / 1e6} million cells for a workbook`);
  return zipSync(parts, { level: 0 }).buffer;
}

function toCell(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string") return value;
  if (value instanceof Date) return value.toJSON()?.replace("T00:00:00.000Z", "") ?? "";
  return typeof value === "boolean" ? String(value) : "";
}

async function readSheets(bytes: Uint8Array, source: string): Promise<Sheet[]> {
  try {
    const sheets = await readWorkbook(boundedArchive(bytes, source));
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((row) => row.map(toCell)),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${source} is damaged, or is an archive other than an xlsx workbook. Save it as xlsx or CSV.`,
    );
  }
}

function chooseSheet(sheets: Sheet[], source: string, wanted?: string | number): Sheet | undefined {
  if (wanted !== undefined) {
    const name = String(wanted);
    const named = sheets.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase());
    const sheet = named ?? (typeof wanted === "number" ? sheets[wanted - 1] : undefined);
    if (sheet) return sheet;
    const remedy = suggest(
      name,
      sheets.map((other) => other.name),
    );
    throw new InputError(`${source} has no sheet "${name}". ${remedy}`, ["sheet"]);
  }
  const used = sheets.filter(({ rows }) => rows.length > 1);
  const numeric = used.filter(({ rows }) => rows.some((row) => row.some(isNumeric)));
  const candidates = numeric.length > 0 ? numeric : used;
  if (candidates.length <= 1) return candidates[0];
  throw new InputError(
    `${source} has data on the sheets ${candidates.map(({ name }) => name).join(", ")}. ` +
      `Choose one, as in { file: ${source}, sheet: ${candidates[0].name} }.`,
  );
}

/** The records of one sheet of an xlsx workbook. */
export async function readSheet(
  bytes: Uint8Array,
  source: string,
  wanted?: string | number,
): Promise<Grid> {
  const rows = chooseSheet(await readSheets(bytes, source), source, wanted)?.rows ?? [];
  const records: number[] = [];
  const remarks: Remark[] = [];
  rows.forEach((cells, row) => {
    const [first] = cells;
    if (extent(cells) === 1 && typeof first === "string" && first.startsWith("# "))
      remarks.push({ line: row + 1, text: first, cells: () => cells });
    else if (extent(cells) > 0) records.push(row);
  });
  return {
    length: records.length,
    remarks,
    delimited: false,
    pointByDefault: false,
    width: (record) => rows[records[record]]?.length ?? 0,
    at: (record, column) => rows[records[record]][column] ?? "",
    line: (record) => records[record] + 1,
  };
}
