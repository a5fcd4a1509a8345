import { InputError } from "@is/core";
import Papa from "papaparse";
import { unguard } from "../formula-guard.js";
import { detectDelimiter, NO_DELIMITER, split } from "./delimiter.js";
import type { Grid, Remark } from "./grid.js";

const MOST_CELLS = 30_000_000;
const MOST_REMARKS = 100_000;

/** Excel's way to declare a delimiter. */
const DECLARATION = /^"?sep=(.)"?[^\w\n]*(?=\n)/i;

/** A growing list of offsets, at four bytes each. */
class Offsets {
  values = new Uint32Array(1024);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new Uint32Array(2 * this.length);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[this.length++] = value;
  }
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let i = text.indexOf(character); i >= 0; i = text.indexOf(character, i + 1)) count++;
  return count;
}

function cleanCell(raw: string): string {
  const text = raw.trim();
  const quoted = text.length > 1 && text.startsWith('"') && text.endsWith('"');
  return unguard(quoted ? text.slice(1, -1).replaceAll('""', '"') : text);
}

/** Papa Parse finds the cells. Only their offsets are kept, so a cell costs no string until used. */
function index(text: string, delimiter: string, source: string): Grid {
  const starts = new Offsets(); // of each cell, and one more after each record
  const firsts = new Offsets(); // of each record, in `starts`
  const lines = new Offsets();
  const remarks: Remark[] = [];
  let position = 0;
  let line = 1;
  const fault = (cause: string) => new InputError(`${source}, row ${line}: ${cause}`);

  /** The parser passes over comments without a word. */
  function collectRemarks(): void {
    while (text[position] === "#") {
      if (remarks.length === MOST_REMARKS)
        throw fault(`over ${MOST_REMARKS} lines begin with "#". Put quotes on cells that do.`);
      const end = text.indexOf("\n", position);
      const remark = text.slice(position, end < 0 ? text.length : end);
      remarks.push({ line: line++, text: remark, cells: () => split(remark, delimiter)[0] });
      position += remark.length + 1;
    }
  }

  function addRecord(cells: string[], end: number): void {
    const first = starts.length;
    let breaks = 0;
    for (const cell of cells) {
      starts.push(position);
      if (text[position] === '"') {
        position += cell.length + occurrences(cell, '"') + 2;
        while (position < end && text[position] !== delimiter && text[position] !== "\n")
          position++;
        breaks += occurrences(cell, "\n");
      } else position += cell.length;
      position++;
    }
    // In a file of one column, "" is how a missing value differs from a blank line.
    const missing = delimiter === NO_DELIMITER && text[starts.values[first]] === '"';
    if (missing || cells.some((cell) => cell.trim() !== "")) {
      starts.push(position);
      firsts.push(first);
      lines.push(line);
    } else starts.length = first;
    if (starts.length - firsts.length > MOST_CELLS)
      throw fault(`the file passes the limit of ${MOST_CELLS / 1e6} million cells. Use fewer.`);
    line += breaks + 1;
  }

  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    comments: "#",
    fastMode: false, // which would hold every line at once
    step({ data, errors, meta }) {
      collectRemarks();
      if (errors.length > 0)
        throw fault('a quote is not closed. Close it, and write a quote inside a cell as "".');
      addRecord(data, meta.cursor);
    },
  });
  collectRemarks();
  firsts.push(starts.length);

  const width = (record: number): number => firsts.values[record + 1] - firsts.values[record] - 1;
  return {
    length: lines.length,
    remarks,
    delimited: true,
    pointByDefault: [",", " ", NO_DELIMITER].includes(delimiter),
    width,
    at(record, column) {
      if (column >= width(record)) return "";
      const cell = firsts.values[record] + column;
      return cleanCell(text.slice(starts.values[cell], starts.values[cell + 1] - 1));
    },
    line: (record) => lines.values[record],
  };
}

/** Makes each run of spaces outside quotes one delimiter. */
const squeeze = (text: string): string =>
  text.replace(/("[^"\n]*")|( ) */g, "$1$2").replace(/^ | $/gm, "");

/** The records of CSV, TSV or similar text with plain newlines. */
export function readDelimited(whole: string, source: string, stated?: string): Grid {
  // Old DOS programs end a file with Ctrl-Z, and some programs add a second byte-order mark.
  const trimmed = whole.replace(/^\ufeff+/, "").slice(0, whole.endsWith("\x1a") ? -1 : undefined);
  const declaration = DECLARATION.exec(trimmed);
  const text = trimmed.slice(declaration?.[0].length);
  const delimiter = (stated === "tab" ? "\t" : stated) ?? declaration?.[1] ?? detectDelimiter(text);
  return index(delimiter === " " ? squeeze(text) : text, delimiter, source);
}
