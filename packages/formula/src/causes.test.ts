import { createColumns, createRng } from "@is/core";
import { expect, it } from "vitest";
import { compileCauses, compileEvent, compileFormulas } from "./index.js";

const scope = { inputs: [{ name: "x", size: 4 }] };
const source = (text: string) => ({ text, path: [] });
const SIZE = 2000;
const points = createColumns(4, SIZE);
const rng = createRng(1);
for (const column of points) rng.fillNormal(column, 0, 2);

function filled(count: number, fill): Float64Array[] {
  const out = createColumns(count, SIZE);
  fill(points, out);
  return out;
}

const isInside = (margins: Float64Array[]): number[] =>
  Array.from(margins[0], (_, i) => Number(margins.some((column) => column[i] < 0)));

it.each([
  ["x[1] + 3 * (x[2] > 1) > 2", 2],
  ["x[1] * (x[2] > 1) >= 2", 2],
  ["x[1] + (x[2] > 1 ? x[3] : 0) + 2 * (abs(x[4]) > 2) > 3", 6],
  ["exp(x[1] - (x[2] > 0)) < x[3] * (x[2] > 0)", 2],
])("splits %s at its jumps, and keeps the event", (text, branches) => {
  const event = compileEvent(source(text), scope);
  expect(event.branches).toBe(branches);
  const [indicator] = filled(1, (at, [out]) => event.indicator(at, out));
  expect(isInside(filled(event.branches, event.margins))).toEqual([...indicator]);
});

it("knows the columns of each branch", () => {
  const event = compileEvent(source("x[1] + x[3] > 4 or x[2] > 5"), scope);
  expect([0, 1].map(event.columnsOf)).toEqual([[0, 2], [1]]);
});

it("lists both sides of each kink and jump, and joins those chosen with the value", () => {
  const text = "sum(max(x[1:2] - 3, 0)) + 9 * (x[3] > 4)";
  const causes = compileCauses(source(text), scope);
  const states = filled(causes.regimes, causes.inRegimes);
  const rare = [...states.keys()].filter((k) => states[k].reduce((a, b) => a + b) < SIZE / 2);
  expect([causes.regimes, rare.length]).toEqual([6, 3]);

  const union = causes.union(rare, []);
  const columns = filled(union.branches + 1, union.margins);
  const [values] = filled(1, compileFormulas([source(text)], scope).evaluate);
  expect(union.branches).toBe(3);
  expect(columns.pop()).toEqual(values);
  expect(isInside(columns)).toEqual(Array.from(values, (value) => Number(value > 0)));
});
