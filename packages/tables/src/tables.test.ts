import { parseInput } from "@is/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { tableSchema, toCsv } from "./index.js";
import { readTable } from "./read/index.js";

describe("tableSchema", () => {
  it("takes lists, typed arrays and tables", () => {
    const table = parseInput(tableSchema, { " X": Float64Array.of(1, 2), y: ["5%", null] });
    expect(table.find("z", "x")).toBe(" X");
    expect([...table.numbers("x")]).toEqual([1, 2]);
    expect([...table.numbers("y", { missing: "nan" })]).toEqual([0.05, NaN]);
    expect(parseInput(tableSchema, table)).toBe(table);
  });

  it.each([
    ["a.csv", /names a file/],
    [{ x: [1], y: [1, 2] }, /length 2/],
    [{ x: 1 }, /must be a list/],
    [undefined, /missing/],
  ])("refuses %j", (value, cause) => expect(() => parseInput(tableSchema, value)).toThrow(cause));
});

describe("toCsv", () => {
  it("guards formulas, in the header too", () => {
    const text = [...toCsv({ "=a": ["@b", "'-c"], x: [-1, -Infinity] })].join("");
    expect(text).toBe("'=a,x\n'@b,-1\n''-c,-inf\n");
  });

  it("writes what reads back equal", async () => {
    const label = fc.string({ unit: fc.constantFrom(..."a1=-'\",;#| \n\té".split("")) });
    const rows = fc.array(fc.tuple(label, fc.double()), { minLength: 1 });
    const property = fc.asyncProperty(rows, async (pairs) => {
      const columns = { "=id": pairs.map(([id]) => id), x: pairs.map(([, x]) => x) };
      const table = await readTable(Buffer.from([...toCsv(columns)].join("")), "a.csv");
      expect(table.texts("=id")).toEqual(columns["=id"]);
      expect([...table.numbers("x", { missing: "nan" })]).toEqual(columns.x);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
