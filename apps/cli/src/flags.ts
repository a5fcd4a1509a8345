import { InvalidArgumentError } from "commander";

const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Separators count only between groups of three digits: "1,5" may well mean one and a half. */
const GROUPED = /^[1-9]\d{0,2}([,_]\d{3})+$/;

const toNumber = (text: string): number => (DECIMAL.test(text) ? Number(text) : NaN);

export function parseCount(text: string): number {
  const count = toNumber(GROUPED.test(text) ? text.replace(/[,_]/g, "") : text);
  if (count > Number.MAX_SAFE_INTEGER) throw new InvalidArgumentError("Give at most 9e15.");
  if (Number.isInteger(count) && count >= 1) return count;
  throw new InvalidArgumentError("Give a whole number of at least 1, such as 4, 2e4 or 20,000.");
}

export function parseRelativeError(text: string): number {
  const share = text.endsWith("%") ? toNumber(text.slice(0, -1).trimEnd()) / 100 : toNumber(text);
  if (share > 0 && share < 1) return share;
  throw new InvalidArgumentError("Give a number above 0 and below 1, such as 0.01 or 1%.");
}

export function parseSeed(text: string): string {
  // An unset shell variable would otherwise give every run the same draws.
  if (text === "") throw new InvalidArgumentError("Give some text or a number, or drop the flag.");
  return text;
}

/** A table to write, and the flag that asked for it. */
export interface TableRequest {
  readonly name: string;
  readonly path: string;
  readonly flag: string;
}

export function parseWrite(text: string, earlier: readonly TableRequest[] = []): TableRequest[] {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (name) return [...earlier, { name, path, flag: "--write" }];
  throw new InvalidArgumentError("Give a table's name and a file, such as draws=draws.csv.");
}

export function parseDraws(path: string): TableRequest {
  if (path === "") throw new InvalidArgumentError("Give a file, such as draws.csv.");
  return { name: "draws", path, flag: "--draws" };
}
