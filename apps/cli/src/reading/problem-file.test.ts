import { InputError } from "@is/core";
import fc from "fast-check";
import { decodeText } from "@is/tables/text";
import { describe, expect, it } from "vitest";
import { formatRefusal } from "../printing/failure.js";
import { parseProblemFile } from "./problem-file.js";

const parse = (text) => parseProblemFile(`problem: a/b\n${text}`, "f.yaml");

function refusal(action) {
  try {
    action();
  } catch (error) {
    return formatRefusal(error);
  }
  return "accepted";
}

describe("decoding", () => {
  const text = "problem: a/b\n# µ\n";
  const windows = text.replaceAll("\n", "\r\n");
  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${windows}`)],
    ["UTF-16LE with a mark", Buffer.from(`\ufeff${windows}`, "utf16le")],
    ["UTF-16LE", Buffer.from(windows, "utf16le")],
    ["UTF-16BE with a mark", Buffer.from(`\ufeff${windows}`, "utf16le").swap16()],
    ["UTF-16BE", Buffer.from(windows, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(windows, "latin1")],
  ])("reads %s", (_, bytes) => expect(decodeText(bytes)).toBe(text));

  it("refuses binary data", () => {
    expect(decodeText(Buffer.from("504b03041400000000000800", "hex"))).toBeUndefined();
  });
});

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

describe("locating an error", () => {
  const file = parse("variables:\n  load: { sd: -1 }\npairs:\n  - [a, b]");
  const at = (path, message = "Wrong.") =>
    formatRefusal(file.locate(new InputError(message, path)));

  it("underlines the field", () => {
    expect(at(["variables", "load", "sd"]).split("\n")).toEqual([
      "error: f.yaml:3:11: variables.load.sd: Wrong.",
      "  3 |   load: { sd: -1 }",
      "    |           ^^^^^^",
    ]);
  });

  it("falls back on the nearest field that exists", () => {
    expect(at(["variables", "load", "mean"])).toContain("f.yaml:3:3: variables.load.mean:");
    expect(at(["pairs", 0, 1])).toContain("f.yaml:5:9: pairs[0][1]:");
    expect(at(["event"])).toBe("error: f.yaml: event: Wrong.");
  });

  it("escapes control characters and shortens huge values", () => {
    expect(at(["a\u009b"], "Got \u001b[2J\u202e.")).toBe(
      'error: f.yaml: ["a\\u009b"]: Got \\u001b[2J\\u202e.',
    );
    expect(at([], `Got ${"x".repeat(1e5)}. Mend it.`)).toMatch(/^.{0,1100}Mend it\.$/);
  });
});
