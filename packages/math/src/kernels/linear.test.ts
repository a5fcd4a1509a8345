import { expect, test } from "vitest";
import { BATCH_SIZE, createColumns } from "../columns.js";
import { createRng } from "../random/rng.js";
import { addQuadratics, lessInto, weightedSumInto } from "./linear.js";
import { homeOf, settlingColumns } from "./resident.js";

function drawInto(columns: Float64Array[]): Float64Array[] {
  const rng = createRng(1);
  for (const column of columns) rng.fillNormal(column, 1, 2);
  return columns;
}

test.each([1, 7, 5001])("a weighted sum of %d rows is added from left to right", (size) => {
  const weights = [1, -2, 0.1, 1e10, 3, -1e10];
  const columns = drawInto(createColumns(weights.length, size));
  const expected = columns[0].map((_, i) =>
    weights.reduce((sum, w, k) => sum + w * columns[k][i], 0),
  );
  weightedSumInto(columns, weights, columns[2]);
  expect(columns[2]).toEqual(expected);
});

test("lessInto orders every kind of number, in either lane", () => {
  const values = [-Infinity, -1, -0, 0, 5e-324, 2, Infinity, NaN, 2];
  const left = Float64Array.from(values.flatMap((a) => values.map(() => a)));
  const right = Float64Array.from(values.flatMap(() => values));
  const out = new Float64Array(left.length);
  for (const onTie of [0, 1] as const) {
    lessInto(left, right, out, onTie);
    const order = (a: number, b: number) => (a < b ? 1 : a > b ? 0 : a === b ? onTie : NaN);
    expect([...out]).toEqual([...left].map((a, i) => order(a, right[i])));
  }
});

test("resident columns give the same draws and sums as ordinary ones", () => {
  const settling = settlingColumns(6);
  while (!homeOf(settling(BATCH_SIZE)[0]));
  const terms = [0, 1, 2, 3, 4, 5].map((column) => ({
    column,
    centre: 0.5,
    linear: column,
    square: column === 2 ? 3 : 0,
  }));
  const [resident, ordinary] = [settling(BATCH_SIZE), createColumns(6, BATCH_SIZE)].map(
    (columns) => {
      const sum = new Float64Array(BATCH_SIZE);
      weightedSumInto(drawInto(columns), [1, 2, 3, 4, 5, 6], sum);
      addQuadratics(terms, columns, sum);
      return [...columns, sum].map((column) => [...column]);
    },
  );
  expect(resident).toEqual(ordinary);
  expect(homeOf(settling(5)[0])).toBeUndefined();
});
