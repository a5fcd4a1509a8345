import { InputError } from "@is/core";
import { parseProblemFile } from "@is/study";
import { describe, expect, it } from "vitest";
import { formatRefusal } from "./failure.js";

const parse = (text) => parseProblemFile(`problem: a/b\n${text}`, "f.yaml");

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

it("places a fault at the end of a file on its last line of text", () => {
  expect(() => parse("a: { b: 1\n")).toThrow(
    expect.toSatisfy((refusal) => /:2:10: .*brackets/.test(formatRefusal(refusal))),
  );
});
