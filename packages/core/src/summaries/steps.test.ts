import { expect, it } from "vitest";
import { tallyDraws, weightedQuantile } from "../index.js";

/** 10,000 equal draws, of which `high` are 7, 100 are 20 and the rest are 2. */
function stepsWith(high: number, sign = 1) {
  const y = Array.from(
    { length: 10_000 },
    (_, i) => sign * (i < 100 ? 20 : i < 100 + high ? 7 : 2),
  );
  return tallyDraws({ logWeights: new Float64Array(y.length), outputs: { y } });
}

// The count above 2 has a standard error of 30 when its probability is a tenth.
it.each([
  [0, 7, [2, 7]],
  [3, 7, [2, 7]],
  [-3, 2, [2, 7]],
  [6, 7, [7, 7]],
  [-6, 2, [2, 2]],
])("spans the steps that it cannot tell apart, at %i errors from a tie", (errors, value, ends) => {
  const high = 901 + 30 * errors;
  const upper = weightedQuantile(stepsWith(high), "y", 0.9);
  expect(upper).toMatchObject({ value, interval: ends, verdict: "ok" });
  expect(4.5 * upper.stdError!).toBeGreaterThanOrEqual(ends[1] - ends[0]);
  const lower = weightedQuantile(stepsWith(high, -1), "y", 0.1);
  expect(lower.interval).toEqual([-ends[1], -ends[0]]);
});

it("allows for the error of an estimated level", () => {
  expect(weightedQuantile(stepsWith(1080), "y", 0.9, { levelError: 0.006 }).interval).toEqual([
    2, 7,
  ]);
});
