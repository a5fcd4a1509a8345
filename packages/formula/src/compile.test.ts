import { InputError } from "@is/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import reference from "../test/functions.json" with { type: "json" };
import { compileFormulas, isName, type Scope } from "./index.js";

const inputs = [{ name: "x" }, { name: "v", size: 3 }];
const compile = (text: string, scope: Scope = { inputs }) =>
  compileFormulas([{ text, path: ["f"] }], scope);

function valueOf(text: string, point = [3, 1, -2, 4], scope?: Scope): number {
  const out = new Float64Array(1);
  compile(text, scope).evaluate(
    point.map((x) => Float64Array.of(x)),
    [out],
  );
  return out[0];
}

describe("values", () => {
  it.each(
    Object.entries({
      "-x^2": -9,
      "2^x^2": 512,
      "2 ** -x": 0.125,
      "x^-2": 1 / 9,
      "x^5": 243,
      "12 / x / 2": 2,
      "1 - x - 1": -3,
      "1 + 2 * x": 7,
      ".5e1 + 1.": 6,
      "2 × x − 1": 5,
      "cos(pi)": -1,
      "1 < x <= 3": 1,
      "5 > x > 3": 0,
      "not x > 4": 1,
      "x > 1 or x > 5 and x > 6": 1,
      "x != 3 || !x": 0,
      "x < 1 ? 1 : x < 4 ? 2 : 3": 2,
      "(x > 1) + (x == 3)": 2,
      "v[1]": 1,
      "v[length(v)]": 4,
      "sum(v[2:3])": 2,
      "mean(v)": 1,
      "prod(v)": -8,
      "min(v)": -2,
      "sum(max(v, 0))": 5,
      "norm([x, 4])": 5,
      "dot(v, [1, 2, 3])": 9,
      "any(v > 3)": 1,
      "all(v > 0)": 0,
      "count(v > 0)": 2,
      "min(cumsum(v))": -1,
      "sum([v, x] * 2)": 12,
      "sum(v > 0 ? v : 10)": 15,
      "mod(-x, 5)": 2,
      "round(-2.5)": -3,
      "trunc(-2.5)": -2,
      "clamp(x, 0, 2)": 2,
      "hypot(x, 4)": 5,
      "atan2(x, 0)": Math.PI / 2,
      "logAddExp(-inf, x)": 3,
      "pow(x, 2)": 9,
      "sqrt(-x) > 1": NaN,
      "sqrt(-x) != 1": NaN,
      "max(sqrt(-x), 1)": NaN,
      "0 * log(-x)": NaN,
      "sqrt(-x)^0": NaN,
      "sqrt(-x) > 1 or x > 1": 1,
      "sqrt(-x) > 1 and x < 1": 0,
      "sqrt(-x) > 1 or x < 1": NaN,
      "x > 0 ? x : sqrt(-x)": 3,
      "sqrt(-x) ? 1 : 1": NaN,
      "1e20 + x - 1e20": 0,
    }),
  )("%s", (text, expected) => expect(valueOf(text)).toBe(expected));

  it.each(Object.entries(reference))("%s agrees with mpmath", (name, pairs) => {
    for (const [x, expected] of pairs) {
      expect(Math.abs(valueOf(`${name}(x)`, [x]) - expected)).toBeLessThanOrEqual(
        1e-12 * Math.abs(expected),
      );
    }
    expect(valueOf(`${name}(x)`, [NaN])).toBeNaN();
  });

  it("rounds as JavaScript does, and stays in its range", () => {
    type Term = { text: string; value: number };
    const operators = Object.entries({
      "+": (a: number, b: number) => a + b,
      "-": (a: number, b: number) => a - b,
      "*": (a: number, b: number) => a * b,
      "/": (a: number, b: number) => a / b,
    });
    const leaves = Object.entries({
      x: 0.3,
      "v[1]": -1.7,
      "sin(x)": Math.sin(0.3),
      "(x > 0)": 1,
      "0.1": 0.1,
      "1": 1,
      "0": 0,
    });
    const { term } = fc.letrec<{ term: Term }>((tie) => ({
      term: fc.oneof(
        { maxDepth: 6, depthSize: "large" },
        fc.constantFrom(...leaves).map(([text, value]) => ({ text, value })),
        fc
          .tuple(tie("term"), fc.constantFrom(...operators), tie("term"))
          .map(([a, [symbol, f], b]) => ({
            text: `(${a.text} ${symbol} ${b.text})`,
            value: f(a.value, b.value),
          })),
      ),
    }));
    fc.assert(
      fc.property(term, ({ text, value }) => {
        expect(valueOf(text, [0.3, -1.7])).toBe(value);
        const [low, high] = compile(text).formulas[0].range ?? [];
        expect(value < low! || value > high!).toBe(false);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it("fills several outputs for batches of any length", () => {
    const texts = ["x", "2", "x^2 + 1", "(x^2 + 1) * x", "x"];
    const { evaluate } = compileFormulas(
      texts.map((text) => ({ text, path: [] })),
      { inputs },
    );
    for (const length of [3, 5001, 0, 7]) {
      const x = Float64Array.from({ length }, (_, i) => i);
      const out = texts.map(() => new Float64Array(length));
      evaluate([x], out);
      expect(out.map(String)).toEqual(
        [x, x.map(() => 2), x.map((a) => a * a + 1), x.map((a) => a ** 3 + a), x].map(String),
      );
    }
  });

  it("reports ranges and columns, and shares repeats", () => {
    expect(compile("v[2] > x").formulas).toEqual([{ range: [0, 1], columns: [0, 2] }]);
    expect(compile("2 + 3").formulas).toEqual([{ range: [5, 5], columns: [] }]);
    expect(compile("abs(x)").formulas).toEqual([{ columns: [0] }]);
    expect(compile("sin(x) + sin(x)").cost).toBe(compile("sin(x) + x").cost);
  });

  it("takes any name as only a name", () => {
    const define = JSON.parse('{"__proto__": "gamma + pi", "gamma": "2 * constructor"}');
    expect(
      valueOf("__proto__", [3, 1], { inputs: [{ name: "constructor" }, { name: "pi" }], define }),
    ).toBe(7);
    expect(["σ_1", "sum", "and", "1x", "a b", ""].filter(isName)).toEqual(["σ_1", "sum"]);
  });
});

describe("errors", () => {
  it("points at the character", () => {
    expect(() => compile("2 * laod > 4", { inputs: [{ name: "load" }] })).toThrow(
      new InputError(
        'Unknown name "laod". Did you mean "load"?\n  2 * laod > 4\n      ^ character 5',
        ["f"],
      ),
    );
  });

  it.each(
    Object.entries({
      "": "end of the formula",
      "(x": 'Expected ")"',
      "2x": "an operator",
      "x = 1": "==",
      "1e999": "too large",
      "constructor(x)": "Unknown function",
      "x.y": "Unexpected",
      "sin(x, x)": "1 argument, not 2",
      "max()": "at least 1",
      "v[0]": "from 1 to 3",
      "v[x]": "fixed",
      "v[3:1]": "empty",
      "v + [1, 2]": "3 and 2",
      v: "vector of 3",
    }),
  )("refuses %j", (text, message) => expect(() => compile(text)).toThrow(message));

  it.each([
    [{ a: "b", b: "a + 1" }, "b", "a → b → a"],
    [{ unused: "y" }, "unused", "Unknown name"],
    [{ x: "1" }, "x", "already a variable"],
  ])("places a fault in %j", (define, name, message) => {
    expect(() => compile("x", { inputs, define })).toThrow(
      expect.objectContaining({
        path: ["define", name],
        message: expect.stringContaining(message),
      }),
    );
  });
});

describe("limits", () => {
  it("allows 200 levels of nesting and no more", () => {
    const nest = (levels: number) =>
      "0 or 1 and 0 < 1 + 2 * abs(".repeat(levels) + "x" + ")".repeat(levels);
    expect(valueOf(nest(200))).toBe(1);
    for (const text of [
      nest(201),
      ...["(", "-", "x^", "not ", "[", "x?x:"].map((s) => s.repeat(50_000)),
    ]) {
      expect(() => compile(text)).toThrow("nest");
    }
  });

  it("adds 100,000 terms, but refuses over 1 MB", () => {
    expect(valueOf("x" + "+x".repeat(99_999))).toBe(300_000);
    expect(() => compile("x" + "+x".repeat(600_000))).toThrow("1 MB");
  });

  it("follows long chains of definitions, but stops vectors that double", () => {
    const chain = (length: number, step: (name: string) => string): Scope => ({
      inputs,
      define: Object.fromEntries(
        Array.from({ length }, (_, i) => [`d${i}`, i === length - 1 ? "x" : step(`d${i + 1}`)]),
      ),
    });
    expect(
      valueOf(
        "d0",
        [3],
        chain(10_000, (d) => `(${d} + ${d}) / 2`),
      ),
    ).toBe(3);
    expect(() =>
      compile(
        "sum(d0)",
        chain(60, (d) => `[${d}, ${d}]`),
      ),
    ).toThrow("too large");
    expect(() => compile("sum(x)", { inputs: [{ name: "x", size: 1e9 }] })).toThrow("too large");
  });
});
