import { errorAt, quoted, type Source } from "./source.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
  readonly end: number;
}

const KEYWORDS = new Set(["and", "or", "not"]);
const NAME = /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy;
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const SYMBOL = /\*\*|[<>=!]=|&&|\|\||[-+*/^<>!?:,()[\]≤≥≠−×]/y;
const SPACE = /\s*/y;

const SPELLINGS = new Map(
  Object.entries({
    "**": "^",
    "&&": "and",
    "||": "or",
    "!": "not",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "−": "-",
    "×": "*",
  }),
);
const REMEDIES = new Map(
  Object.entries({
    "=": "Compare with ==, <= or >=.",
    "&": 'Join conditions with "and".',
    "|": 'Join conditions with "or", and write abs(x) for an absolute value.',
    "%": "Write mod(a, b) for a remainder, and 0.05 for 5%.",
  }),
);

function match(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : "";
}

/** Whether a variable or a definition may have this name. */
export function isName(text: string): boolean {
  return text !== "" && match(NAME, text, 0) === text && !KEYWORDS.has(text);
}

/** The first token at or after `from`. Each operator comes back in one spelling. */
export function readToken(source: Source, from: number): Token {
  const { text } = source;
  const at = from + match(SPACE, text, from).length;
  if (at === text.length) return { kind: "end", text: "", at, end: at };

  const symbol = match(SYMBOL, text, at);
  if (symbol)
    return { kind: "symbol", text: SPELLINGS.get(symbol) ?? symbol, at, end: at + symbol.length };
  const number = match(NUMBER, text, at);
  if (number) return { kind: "number", text: number, at, end: at + number.length };
  const name = match(NAME, text, at);
  if (name)
    return { kind: KEYWORDS.has(name) ? "symbol" : "name", text: name, at, end: at + name.length };

  const [character] = text.slice(at, at + 2);
  const remedy = REMEDIES.get(character) ?? "Use only numbers, names, operators and brackets.";
  throw errorAt(source, at, `Unexpected ${quoted(character)} in the formula. ${remedy}`);
}
