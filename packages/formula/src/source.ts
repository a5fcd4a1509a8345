import { InputError, type Path } from "@is/core";

/** A formula's text, and the place to blame for an error in it. */
export interface Source {
  readonly text: string;
  readonly path: Path;
}

/** A fault found by code that does not know which character it is working on. */
export class Fault extends Error {}

const CONTEXT = 36;

/** An error that quotes the formula around `at`, with a caret under that character. */
export function errorAt({ text, path }: Source, at: number, message: string): InputError {
  const start = Math.max(0, at - CONTEXT);
  const end = at + CONTEXT;
  const quote = (part: string): string => part.replace(/[\p{Cc}\p{Cf}\s]/gu, " ");
  const before = (start > 0 ? "…" : "") + quote(text.slice(start, at));
  const after = quote(text.slice(at, end)) + (end < text.length ? "…" : "");
  const caret = `${" ".repeat(before.length)}^ character ${at + 1}`;
  return new InputError(`${message}\n  ${before}${after}\n  ${caret}`, path);
}

/** Runs `action`, and blames any fault in it on the character `at`. */
export function blame<T>(source: Source, at: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Fault ? errorAt(source, at, error.message) : error;
  }
}

/** A piece of the user's text in quotes, cut short if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > CONTEXT ? `${text.slice(0, CONTEXT)}…` : text);
}
