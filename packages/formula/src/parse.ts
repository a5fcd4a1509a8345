import { InputError } from "@is/core";
import { errorAt, quoted, type Source } from "./source.js";
import { readToken, type Token } from "./tokens.js";

/** A syntax tree. A run of operators of one precedence is one flat chain, so only nesting adds depth. */
export type Syntax = { readonly at: number } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly parts: Syntax[] }
  | { readonly kind: Chain; readonly operators: Token[]; readonly parts: Syntax[] }
  | { readonly kind: Form; readonly parts: Syntax[] }
);
export type Chain = (typeof CHAINS)[number][0];
type Form = "negate" | "not" | "power" | "ternary" | "vector" | "index";

export interface Parsed {
  readonly source: Source;
  readonly syntax: Syntax;
  /** Every mention of a variable, definition or constant. */
  readonly names: readonly Token[];
}

const MOST_CHARACTERS = 2 ** 20;
const MOST_NESTING = 200;

/** From the loosest binding to the tightest. */
const CHAINS = [
  ["or", ["or"]],
  ["and", ["and"]],
  ["comparison", ["<", "<=", ">", ">=", "==", "!="]],
  ["sum", ["+", "-"]],
  ["product", ["*", "/"]],
] as const;
const PRECEDENCE = new Map<string, number>(
  CHAINS.flatMap(([, symbols], level) => symbols.map((symbol) => [symbol, level] as const)),
);
const COMPARISON = CHAINS.findIndex(([kind]) => kind === "comparison");

export function parse(source: Source): Parsed {
  if (source.text.length > MOST_CHARACTERS) {
    throw new InputError(
      `The formula is too long: ${source.text.length} characters, and the limit is 1 MB. Shorten it with vectors, as in sum(x).`,
      source.path,
    );
  }
  const parser = new Parser(source);
  return { source, syntax: parser.formula(), names: parser.names };
}

/** Top-down operator precedence (Pratt) parsing. */
class Parser {
  readonly names: Token[] = [];
  private token: Token;
  private depth = 0;

  constructor(private readonly source: Source) {
    this.token = readToken(source, 0);
  }

  formula(): Syntax {
    const syntax = this.ternary();
    if (this.token.kind !== "end") throw this.unexpected("an operator such as * or +");
    return syntax;
  }

  private ternary(): Syntax {
    const condition = this.binary(0);
    const { at } = this.token;
    if (!this.accept("?")) return condition;
    const ifTrue = this.inner();
    this.expect(":");
    return { kind: "ternary", at, parts: [condition, ifTrue, this.inner()] };
  }

  private binary(loosest: number): Syntax {
    let left = this.unary();
    for (let level = this.precedence(); level >= loosest; level = this.precedence()) {
      const parts = [left];
      const operators: Token[] = [];
      while (this.precedence() === level) {
        operators.push(this.advance());
        parts.push(this.binary(level + 1));
      }
      left = { kind: CHAINS[level][0], at: operators[0].at, operators, parts };
    }
    return left;
  }

  private unary(): Syntax {
    const { at } = this.token;
    if (this.accept("not"))
      return { kind: "not", at, parts: [this.nested(() => this.binary(COMPARISON))] };
    if (this.accept("-")) return { kind: "negate", at, parts: [this.nested(() => this.unary())] };
    if (this.accept("+")) return this.nested(() => this.unary());
    return this.power();
  }

  private power(): Syntax {
    const base = this.indexed();
    const { at } = this.token;
    if (!this.accept("^")) return base;
    return { kind: "power", at, parts: [base, this.nested(() => this.unary())] };
  }

  private indexed(): Syntax {
    const vector = this.primary();
    if (!this.accept("[")) return vector;
    const { at } = this.token;
    const parts = [vector, this.inner()];
    if (this.accept(":")) parts.push(this.inner());
    this.expect("]");
    return { kind: "index", at, parts };
  }

  private primary(): Syntax {
    const { kind, text, at } = this.token;
    if (kind === "number") {
      const value = Number(this.advance().text);
      if (Number.isFinite(value)) return { kind, at, value };
      throw errorAt(
        this.source,
        at,
        `The number ${quoted(text)} is too large. Keep it under 1.8e308.`,
      );
    }
    if (kind === "name") {
      const token = this.advance();
      if (this.accept("("))
        return { kind: "call", at, name: text, parts: this.accept(")") ? [] : this.list(")") };
      this.names.push(token);
      return { kind, at, name: text };
    }
    if (this.accept("[")) return { kind: "vector", at, parts: this.list("]") };
    if (!this.accept("(")) throw this.unexpected('a number, a name or "("');
    const syntax = this.inner();
    this.expect(")");
    return syntax;
  }

  private list(closer: string): Syntax[] {
    const parts = [this.inner()];
    while (this.accept(",")) parts.push(this.inner());
    this.expect(closer);
    return parts;
  }

  private inner(): Syntax {
    return this.nested(() => this.ternary());
  }

  private nested(read: () => Syntax): Syntax {
    if (++this.depth > MOST_NESTING) {
      const message = `The formula is nested too deeply: the limit is ${MOST_NESTING} levels of nesting. Name its inner parts under "define".`;
      throw errorAt(this.source, this.token.at, message);
    }
    const syntax = read();
    this.depth--;
    return syntax;
  }

  private precedence(): number {
    return PRECEDENCE.get(this.token.text) ?? -1;
  }

  private advance(): Token {
    const { token } = this;
    this.token = readToken(this.source, token.end);
    return token;
  }

  private accept(symbol: string): boolean {
    if (this.token.text !== symbol) return false;
    this.advance();
    return true;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  private unexpected(wanted: string): InputError {
    const { kind, at, end } = this.token;
    const found =
      kind === "end" ? "the end of the formula" : quoted(this.source.text.slice(at, end));
    return errorAt(this.source, at, `Expected ${wanted}, but found ${found}.`);
  }
}
