import type { Simulator } from "@is/core";
import { fromBoolean } from "@is/core/own-code";
import type { Batch, Range } from "./batch.js";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;
const LONGEST_QUOTE = 200;

const quote = (text: string): string => JSON.stringify(text.slice(0, LONGEST_QUOTE));
const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
const cellsOf = (line: string): string[] =>
  line.split(",").map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));

/** A number as C, Fortran, Python or R writes it, and otherwise NaN. */
function toNumber(cell: string, isMargin?: boolean): number {
  if (DECIMAL.test(cell)) return Number(cell.replace(/d/i, "e"));
  if (INFINITE.test(cell)) return cell.startsWith("-") ? -Infinity : Infinity;
  const word = cell.toLowerCase();
  return word === "true" || word === "false" ? fromBoolean(word === "true", isMargin) : NaN;
}

/** A header, and a row for each point in digits that read back to the same bits. */
export function writePoints({ inputs }: Simulator, batch: Batch, { from, to }: Range): string {
  const header = inputs
    .flatMap(({ name, size }) =>
      size === undefined ? [name] : Array.from({ length: size }, (_, i) => `${name}[${i + 1}]`),
    )
    .map((name) => (/[",\r\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name));
  const lines = [header.join(",")];
  for (let point = from; point < to; point++)
    lines.push(batch.inputs.map((column) => column[point]).join(","));
  return `${lines.join("\n")}\n`;
}

/** Stores a program's rows, or says what is wrong with them. */
export function readOutputs(
  { outputs, margins }: Simulator,
  text: string,
  batch: Batch,
  { from, to }: Range,
): string | undefined {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const first = cellsOf(lines[0] ?? "");
  // Only the outputs' own names make a header: any other text may be a fault.
  const hasHeader = outputs.every((name) => first.includes(name));
  const rows = hasHeader ? lines.slice(1) : lines;
  const places = outputs.map((name, index) => (hasHeader ? first.indexOf(name) : index));
  const width = hasHeader ? first.length : outputs.length;
  if (rows.length !== to - from) {
    const start = rows.length > 0 ? `, starting with ${quote(rows[0])}` : "";
    const rule = `one row a point, after an optional header ${outputs.join(",")}`;
    return `wrote ${plural(rows.length, "row")} for ${plural(to - from, "point")}${start} (it must write ${rule})`;
  }
  for (const [row, line] of rows.entries()) {
    const cells = cellsOf(line);
    if (cells.length !== width)
      return `wrote the row ${quote(line)}, which should have ${plural(width, "column")},`;
    for (const [index, place] of places.entries()) {
      const value = toNumber(cells[place], margins?.includes(outputs[index]));
      if (Number.isNaN(value))
        return `wrote ${quote(cells[place])}, where ${outputs[index]} must be a number,`;
      batch.outputs[index][from + row] = value;
    }
  }
  return undefined;
}
