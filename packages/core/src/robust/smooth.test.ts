import fc from "fast-check";
import { expect, test } from "vitest";
import loo from "./fixtures/loo.json" with { type: "json" };
import { paretoSmooth } from "./smooth.js";

test.each(loo.cases)("agrees with R's loo: $name", (given) => {
  const { logWeights, paretoK } = paretoSmooth(given.logWeights, given);
  if (given.paretoK === null) expect(paretoK).toBeNull();
  else expect(paretoK).toBeCloseTo(given.paretoK, 9);
  const top = Math.max(...logWeights);
  const logSum = top + Math.log(logWeights.reduce((sum, log) => sum + Math.exp(log - top), 0));
  for (const [j, row] of given.rows.entries())
    expect(logWeights[row] - logSum).toBeCloseTo(given.normalized[j], 9);
});

test("keeps the order of the weights, their zeros and their maximum", () => {
  const log = fc.oneof(fc.double({ min: -30, max: 30, noNaN: true }), fc.constant(-Infinity));
  fc.assert(
    fc.property(fc.array(log, { maxLength: 200, size: "max" }), (logs) => {
      const { logWeights } = paretoSmooth(logs);
      const rows = [...logs.keys()].sort((a, b) => logs[a] - logs[b] || 0);
      const top = Math.max(...logs);
      return rows.every(
        (row, j) =>
          logWeights[row] <= top &&
          (logs[row] > -Infinity || logWeights[row] === -Infinity) &&
          (j === 0 || logWeights[row] >= logWeights[rows[j - 1]] - 1e-9),
      );
    }),
    { seed: 1 },
  );
});

test("refuses a NaN and a bad efficiency", () => {
  expect(() => paretoSmooth([0, NaN])).toThrow(/NaN/);
  expect(() => paretoSmooth([0], { relativeEfficiency: 0 })).toThrow(/above 0/);
});
