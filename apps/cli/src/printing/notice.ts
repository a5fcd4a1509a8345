import { oneLine, printable } from "./text.js";

const CLEAR_LINE = "\r\u001b[2K";

export const canRedraw = (stream: NodeJS.WriteStream): boolean =>
  stream.isTTY && process.env.TERM !== "dumb";

/** Replaces the terminal's last line. It is cut to fit, as a line that wraps cannot be redrawn. */
export function showStatus(text: string, stream: NodeJS.WriteStream = process.stderr): void {
  if (canRedraw(stream))
    stream.write(CLEAR_LINE + oneLine(text).slice(0, (stream.columns || 80) - 1));
}

/** A message on standard error. On a terminal, it replaces any status. */
export function printNotice(message: string): void {
  showStatus("");
  process.stderr.write(`${printable(message)}\n`);
}
