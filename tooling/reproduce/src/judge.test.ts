import { expect, test } from "vitest";
import { judge } from "./judge.js";
import { formatSummary, formatTable } from "./report.js";
import type { TestedCell } from "./table.js";

const cell = (value: number | null, stdError: number | null, truthError?: number): TestedCell => ({
  label: "mean",
  printed: "70",
  truth: { value: 7, stdError: truthError, how: "closed form" },
  ours: { value, stdError },
  mostError: 0.1,
});

test.each([
  ["within 4.5 errors", cell(7.44, 0.1), "ok"],
  ["past 4.5 errors", cell(6.54, 0.1), "miss"],
  ["within the two errors combined", cell(7.6, 0.1, 0.1), "ok"],
  ["the wrong print", cell(70, 0.1), "miss"],
  ["exact but for rounding", cell(7 + 1e-12, 0), "ok"],
  ["exact and wrong", cell(7.000001, 0), "miss"],
  ["right with a large error", cell(7, 0.11), "imprecise"],
  ["right with no error", cell(7, null), "imprecise"],
  ["missing", cell(null, 0.1), "miss"],
  ["not a number", cell(NaN, 0.1), "miss"],
])("a value that is %s", (_, given, outcome) => {
  expect(judge(given, 1).outcome).toBe(outcome);
});

test("a sixteenth of the work allows four times the error", () => {
  expect(judge(cell(7, 0.39), 16).outcome).toBe("ok");
  expect(judge(cell(7, 0.41), 16).outcome).toBe("imprecise");
});

test("the report shows a miss, and why a cell is not tested", () => {
  const cells = [cell(8, 0.1), { label: "variance", printed: "3", untested: "it is infinite." }];
  const results = cells.map((each) => judge(each, 1));
  const text = formatTable("name", { title: "", setup: "", compute: () => cells }, results);
  expect(text).toMatch(/mean +70 +7 +8 +0\.1 +10\.0 +MISS +\[1\]/);
  expect(text).toContain("[2] Not tested: it is infinite.");
  expect(formatSummary(results)).toBe("2 cells: 0 match, 1 miss, 0 too imprecise, 1 not tested.");
});
