import Papa from "papaparse";
import { isNumeric } from "../number-text.js";
import { commonest } from "./grid.js";

/** In order of preference: a comma is the likeliest to stand inside a cell. */
const CANDIDATES = ["\t", ";", "|", ","];
const LINES_SAMPLED = 100;
const LENGTH_SAMPLED = 2 ** 17;
const FEWEST_LINES = 8;

/** For a file of one column: NUL, which decoded text never holds. */
export const NO_DELIMITER = "\0";

export function split(text: string, delimiter: string): string[][] {
  const { data } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  return data.map((cells) => cells.map((cell) => cell.trim()));
}

function sampleLines(text: string): string[] {
  const lines: string[] = [];
  let length = 0;
  for (const [line] of text.matchAll(/^[^#\n].*/gm)) {
    if (line.trim() === "") continue;
    lines.push(line.slice(0, LENGTH_SAMPLED));
    length += line.length;
    if (lines.length >= (length > LENGTH_SAMPLED ? FEWEST_LINES : LINES_SAMPLED)) break;
  }
  return lines;
}

/** One name above numbers such as 1,5 or 1 500, whose commas and spaces divide no columns. */
function isOneColumn(lines: string[], delimiter: string): boolean {
  const divided = lines.filter((line) => line.includes(delimiter));
  return !lines[0].includes(delimiter) && divided.every((line) => isNumeric(line.trim()));
}

/** How much of the text becomes numbers, or -1 if the delimiter does not divide most lines. */
function merit(lines: string[], delimiter: string): number {
  const rows = split(lines.join("\n"), delimiter);
  const divided = rows.filter(({ length }) => length > 1);
  if (divided.length < rows.length / 2 || isOneColumn(lines, delimiter)) return -1;
  return divided.flat().reduce((sum, cell) => sum + (isNumeric(cell) ? cell.length : 0), 0);
}

/** Columns of numbers that are set apart by spaces. */
function isSpaced(lines: string[]): boolean {
  const rows = lines.map((line) => line.trim().split(/ +/));
  const width = commonest(rows.map(({ length }) => length));
  const numeric = rows.filter((row) => row.length === width && row.some(isNumeric));
  return width > 1 && numeric.length >= rows.length / 2 && !isOneColumn(lines, " ");
}

export function detectDelimiter(text: string): string {
  const lines = sampleLines(text);
  if (lines.length === 0) return ",";
  const merits = CANDIDATES.map((delimiter) => merit(lines, delimiter));
  const best = Math.max(...merits);
  if (best >= 0) return CANDIDATES[merits.indexOf(best)];
  return isSpaced(lines) ? " " : NO_DELIMITER;
}
