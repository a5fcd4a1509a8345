import { expect, it } from "vitest";
import { weightedHistogram } from "./histogram.js";

it("gives each whole number a bin, by weights that would underflow", () => {
  const values = Float64Array.of(1, 2, 2, 4, NaN);
  const logWeights = Float64Array.of(1, 2, 3, 4, 5).map((weight) => Math.log(weight) - 2000);
  const histogram = weightedHistogram({ values, logWeights });
  expect(histogram?.edges).toEqual([0.5, 1.5, 2.5, 3.5, 4.5]);
  expect(histogram?.heights).toEqual([0.1, 0.5, 0, 0.4].map((share) => expect.closeTo(share, 9)));
});

it("has area 1 for a constant, and is null for nothing", () => {
  const { edges = [], heights = [] } = { ...weightedHistogram({ values: Float64Array.of(-0.3) }) };
  expect(heights[0] * (edges[1] - edges[0])).toBeCloseTo(1, 9);
  expect(weightedHistogram({ values: new Float64Array() })).toBeNull();
});
