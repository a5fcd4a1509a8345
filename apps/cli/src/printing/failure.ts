import { Refusal, type Span } from "@is/study/refusal";
import { EXIT } from "../exit.js";
import { oneLine, printable, withoutLogins } from "./text.js";

/** Characters shown on each side of a fault, as a JSON file may be one long line. */
const BEFORE = 50;
const AFTER = 60;

const LONGEST_LINE = 1000;

/** Keeps both ends of a line that quotes a huge value: the remedy comes last. */
const shorten = (line: string): string =>
  line.length <= LONGEST_LINE
    ? line
    : `${line.slice(0, LONGEST_LINE / 2)} … ${line.slice(-LONGEST_LINE / 2)}`;

function excerpt({ text, start, end }: Span): { position: string; lines: string[] } {
  // A fault at the end of the file belongs to its last line of text.
  const at = Math.min(start, text.trimEnd().length);
  const above = text.slice(0, at).split("\n");
  const head = above[above.length - 1];
  const [tail] = text.slice(at, at + AFTER + 1).split("\n");
  const show = (part: string): string => oneLine(part.replaceAll("\t", " "));
  const before = show(head.length > BEFORE ? `…${head.slice(-BEFORE)}` : head);
  const after = show(tail.length > AFTER ? `${tail.slice(0, AFTER)}…` : tail);
  const marks = "^".repeat(Math.max(1, show(tail.slice(0, end - start)).length));
  const number = String(above.length);
  return {
    position: `:${number}:${head.length + 1}`,
    lines: [
      `  ${number} | ${before}${after}`,
      `  ${" ".repeat(number.length)} | ${" ".repeat(before.length)}${marks}`,
    ],
  };
}

/** `file:line:column: field: message`, then the line at fault unless the message quotes its own. */
export function formatRefusal({ message, place: { file, span, field } }: Refusal): string {
  const shown = span && excerpt(span);
  const where = [file && file + (shown?.position ?? ""), field].flatMap((part) =>
    part ? [`${oneLine(part)}: `] : [],
  );
  const lines = printable(`error: ${where.join("")}${message}`)
    .split("\n")
    .map(shorten);
  return [...lines, ...(shown && lines.length === 1 ? shown.lines : [])].join("\n");
}

/** Reports an error and returns its exit code. Only a fault of the program shows a stack trace. */
export function printFailure(error: unknown): number {
  // Known by its name, so that `is --help` need not load the library.
  const unplaced = error instanceof Error && error.name === "InputError";
  const fault = unplaced ? new Refusal(error.message, {}) : error;
  if (fault instanceof Refusal) {
    process.stderr.write(`${withoutLogins(formatRefusal(fault))}\n`);
    return EXIT.badInput;
  }
  if (fault instanceof Error && ["ClusterError", "PluginError"].includes(fault.name)) {
    process.stderr.write(`error: ${printable(fault.message)}\n`);
    return EXIT.failure;
  }
  const report = fault instanceof Error ? (fault.stack ?? fault.message) : String(fault);
  process.stderr.write(`internal error: ${printable(report)}\n`);
  return EXIT.failure;
}
