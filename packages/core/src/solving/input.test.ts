import { expect, test } from "vitest";
import * as z from "zod";
import { createRegistry, parseInput } from "../index.js";

const schema = z.strictObject({
  rate: z.number().positive(),
  shape: z
    .discriminatedUnion("kind", [
      z.strictObject({ kind: z.literal("square") }),
      z.strictObject({ kind: z.literal("circle") }),
    ])
    .optional(),
  levels: z.union([z.literal("all"), z.array(z.number())]).optional(),
});

test.each([
  [{ rtae: 1 }, ["rtae"], 'Did you mean "rate"?'],
  [{}, ["rate"], "This is missing"],
  [{ rate: -1 }, ["rate"], "above 0; got -1"],
  [{ rate: "fast" }, ["rate"], 'got "fast"'],
  [{ rate: 1, shape: { kind: "sqare" } }, ["shape", "kind"], 'Did you mean "square"?'],
  [{ rate: 1, levels: [1, "x"] }, ["levels", 1], 'got "x"'],
  [{ rate: 1, levels: 3 }, ["levels"], 'Give "all" or a list; got 3'],
])("%j is refused with its place and remedy", (raw, path, words) => {
  expect(() => parseInput(schema, raw)).toThrow(
    expect.objectContaining({ path, message: expect.stringContaining(words) }),
  );
});

test("a registry refuses repeated names, and suggests the nearest problem", () => {
  const plugin = (name, ...problems) => ({
    name,
    problems: problems.map((each) => ({ name: each })),
  });
  expect(() => createRegistry([plugin("a"), plugin("a")])).toThrow('Two plugins are named "a"');
  expect(() => createRegistry([plugin("a", "a/x", "a/x")])).toThrow('repeats the name "a/x"');
  expect(() => createRegistry([plugin("a", "b/x")])).toThrow('Begin its name with "a/"');
  expect(() => createRegistry([plugin("a", "a/queue")]).problem("a/qeue")).toThrow('"a/queue"?');
});
