import { stripVTControlCharacters, styleText } from "node:util";

/** Characters that drive a terminal, break a line or reorder the text around them. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

const escape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text with every control character written as an escape, which JSON can read back. */
export const oneLine = (text: string): string => text.replace(CONTROLS, escape);

/** Like `oneLine`, but keeps newlines. */
export const printable = (text: string): string => text.split("\n").map(oneLine).join("\n");

export interface Style {
  /** The column at which prose wraps. */
  readonly width: number;
  readonly paint: (format: Parameters<typeof styleText>[0], text: string) => string;
}

export const PLAIN: Style = { width: 100, paint: (_, text) => text };

export function styleFor(stream: NodeJS.WriteStream): Style {
  if (!stream.isTTY) return PLAIN;
  return {
    width: Math.min(Math.max(stream.columns || PLAIN.width, 40), PLAIN.width),
    paint: stream.hasColors() ? (format, text) => styleText(format, text) : PLAIN.paint,
  };
}

const widthOf = (text: string): number => stripVTControlCharacters(text).length;

/** Breaks text at spaces. Text that has several lines already is laid out, and is left so. */
export function wrap(text: string, width: number): string[] {
  if (text.includes("\n")) return text.split("\n");
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && widthOf(lines[last]) + 1 + widthOf(word) <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Pads cells into columns, to the left except for those listed in `toRight`. */
export function alignColumns(rows: readonly string[][], toRight: readonly number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [j, cell] of row.entries()) widths[j] = Math.max(widths[j] ?? 0, widthOf(cell));
  const pad = (cell: string, j: number): string => {
    const padding = " ".repeat(widths[j] - widthOf(cell));
    return toRight.includes(j) ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** Hides the user and password of a Redis URL that was given in the wrong place. */
export const withoutLogins = (text: string): string =>
  text.replace(/(rediss?:\/\/).*@/gi, "$1***@");
