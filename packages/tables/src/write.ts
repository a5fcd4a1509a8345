import { InputError } from "@is/core";
import { guard } from "./formula-guard.js";

const PIECE_LENGTH = 2 ** 16;

/** Besides CSV's own characters: whatever a reader might take for padding, a delimiter or a comment. */
const NEEDS_QUOTES = /[",;|#\s]|^$/;

function formatCell(value: number | string): string {
  if (typeof value === "string") {
    const text = guard(value);
    return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }
  if (value === Infinity) return "inf";
  if (value === -Infinity) return "-inf";
  return Object.is(value, -0) ? "-0" : String(value);
}

/**
 * CSV text in pieces of whole lines, to be written one after another. Numbers keep every digit,
 * and text that a spreadsheet would take for a formula stays text.
 */
export function* toCsv(columns: Record<string, ArrayLike<number> | string[]>): Iterable<string> {
  const names = Object.keys(columns);
  const values = Object.values(columns);
  const rowCount = values[0]?.length ?? 0;
  const odd = names.find((name) => columns[name].length !== rowCount);
  if (odd !== undefined)
    throw new InputError(`Give this column ${rowCount} values, as "${names[0]}" has.`, [odd]);
  let piece = `${names.map(formatCell).join(",")}\n`;
  for (let row = 0; row < rowCount; row++) {
    for (let column = 0; column < values.length; column++)
      piece += formatCell(values[column][row]) + (column + 1 < values.length ? "," : "\n");
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  if (piece) yield piece;
}
