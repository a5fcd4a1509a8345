import { createRng, finish } from "@is/core";
import { buildModel } from "@is/variables";
import { expect, test } from "vitest";
import { findDesignPoints } from "./design-search.js";

const unit = { dist: "normal", mean: 0, sd: 1 } as const;

function found(event: string, starts: number[][], budget = 2000, y: object = unit) {
  const model = buildModel({ variables: { x: unit, y: y as typeof unit, z: unit }, event });
  const { designPoints, evaluations } = finish(
    findDesignPoints(createRng(1), model, starts, budget),
  );
  expect(evaluations).toBeLessThanOrEqual(budget);
  return designPoints.toSorted((a, b) => a[0] - b[0]);
}

const near = (points: number[][]) => points.map((point) => point.map((u) => expect.closeTo(u, 1)));

// prettier-ignore
test.each([
  ["a plane", "x + 2 * y + 2 * z > 9", [[9, 0, 0], [-1, 5, 0]], [[1, 2, 2]]],
  ["a plane in other units", "exp(x + 2 * y + 2 * z) > exp(9)", [[5, 1, 1], [-1, 5, 0]], [[1, 2, 2]]],
  ["a sharp curve", "y > 3 + 2 * x^2", [[1, 5, 1], [-1, 5, 0]], [[0, 3, 0]]],
  ["a corner", "x > 2 and y > 3", [[2, 5, 1], [4, 3, -1]], [[2, 3, 0]]],
  ["a saddle", "y > 3 - x^2 / 2", [[0, 3, 0], [3, 0, 1], [-3, 0, 0]], [[-2, 1, 0], [2, 1, 0]]],
  ["two branches", "x > 3 or y > 4", [[3, 1, 1], [1, 4, 1]], [[0, 4, 0], [3, 0, 0]]],
  ["a branch inside another", "x > 3 or x + 0.1 * y > 4", [[3.96, 0.396, 0]], [[3, 0, 0]]],
])("reports the local optima of %s, and no other point", (_, event, starts, optima) => {
  for (const budget of [400, 2000]) expect(found(event, starts, budget)).toEqual(near(optima));
});

test("tells the modes of a limit state with no slopes by the safe ground between them", () => {
  // prettier-ignore
  const starts = [[3.1, 0, 0], [3.1, 4, 4], [-3.1, 0, 0]];
  const points = found("floor(abs(x)) > 2.5", starts, 600);
  expect(points.map(([x]) => Math.round(x))).toEqual([-3, 3]);
});

test("keeps a design point that needs a discrete input", () => {
  const [[x, y]] = found("x + 4 * y > 5", [[1.2, 2.5, 0]], 2000, { dist: "bernoulli", p: 0.01 });
  // The switch is on from Φ⁻¹(0.99) = 2.326.
  expect([x, y]).toEqual(near([[1, 2.326]])[0]);
});
