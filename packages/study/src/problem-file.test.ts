import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblemFile } from "./problem-file.js";

const parse = (text) => parseProblemFile(`problem: a/b\n${text}`, "f.yaml");

/** What `action` throws, as `file:line:column: message`. */
function refusal(action) {
  try {
    action();
  } catch ({ message, place: { file, span } }) {
    const above = span?.text.trimEnd().slice(0, span.start).split("\n");
    return `${file}${above ? `:${above.length}:${above.at(-1).length + 1}` : ""}: ${message}`;
  }
  return "accepted";
}

describe("parsing", () => {
  it("reads any JSON as JSON.parse does", () => {
    const indents = fc.constantFrom(0, 2, "\t");
    const property = fc.property(fc.jsonValue({ maxDepth: 4 }), indents, (value, indent) => {
      const text = JSON.stringify({ problem: "a/b", value }, null, indent);
      expect(parseProblemFile(text, "f.json").fields.value).toEqual(JSON.parse(text).value);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("keeps keys as they are written", () => {
    const { fields } = parse("__proto__: { a: 1 }\nnull: 2\n1.50: 3\nconstructor: 4");
    expect(Object.keys(fields)).toEqual(["__proto__", "null", "1.50", "constructor"]);
    expect(Object.getPrototypeOf(fields)).toBe(Object.prototype);
  });

  it("allows many small aliases, and merges", () => {
    const uses = Array.from({ length: 500 }, (_, i) => `x${i}: *unit`).join("\n");
    const { fields } = parse(`u: &unit { mean: 0, sd: 1 }\n${uses}\nwide: { sd: 3, <<: *unit }`);
    expect([fields.x499, fields.wide]).toEqual([
      { mean: 0, sd: 1 },
      { mean: 0, sd: 3 },
    ]);
  });

  const levels = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);
  it.each([
    ["a duplicate key", "x: 1\ny: 2\nx: 3", /f\.yaml:4:1: The key "x" is given twice/],
    ["an alias bomb", `a0: &a0 [1]\n${levels.join("\n")}`, /f\.yaml:\d+:\d+: Aliases expand/],
    ["an alias of itself", "a: &a [*a]", /:2:8: The alias \*a needs/],
    ["deep nesting", `a: ${"[".repeat(100)}${"]".repeat(100)}`, /nest over 64 levels/],
    ["very deep nesting", `a: ${"[".repeat(2e4)}${"]".repeat(2e4)}`, /nest over 64 levels/],
    ["an unquoted conditional", "event: a ? b : c", /:2:8: .*in quotes/],
    ["an open bracket", "a: { b: 1\n", /:2:10: .*brackets/],
    ["a tag", "a: !x > 3", /f\.yaml:2:/],
    ["a list as a key", "[a]: 1", /:2:1: A key must be a plain name/],
    ["two documents", "---\nproblem: c/d", /:2:1: A second document/],
  ])("refuses %s", (_, text, message) => expect(refusal(() => parse(text))).toMatch(message));

  it.each(["", "# only a comment", "[1]", "x: 1", "problem: 3"])("says how to begin %j", (text) => {
    expect(refusal(() => parseProblemFile(text, "f.yaml"))).toContain("is init");
  });
});
