import fc from "fast-check";
import { expect, it } from "vitest";
import { effectiveSize, logSumExp, normalised, normaliseInto, temper } from "./weights.js";

it("normalises 1 : 0 : 3 at any offset", () => {
  const property = fc.property(fc.integer({ min: -5000, max: 5000 }), (offset) => {
    const logs = Float64Array.of(1, 0, 3).map((weight) => offset + Math.log(weight));
    const { weights, size } = normalised(logs);
    expect([...weights]).toEqual([expect.closeTo(0.25, 11), 0, expect.closeTo(0.75, 11)]);
    expect(size).toBeCloseTo(1.6, 11);
    expect(logSumExp(logs)).toBeCloseTo(offset + Math.log(4), 11);
    expect(normaliseInto(logs, logs)).toBeCloseTo(offset + Math.log(4), 11);
  });
  fc.assert(property, { seed: 1 });
  expect(effectiveSize(Float64Array.of(1, 0, 3))).toBe(1.6);
});

it("gives no weight where there is none, and does not hide NaN", () => {
  const none = [-Infinity, -Infinity];
  expect(normalised(none)).toEqual({ weights: new Float64Array(2), size: 0 });
  expect(logSumExp(none)).toBe(-Infinity);
  expect(logSumExp([0, NaN])).toBeNaN();
  expect(normalised([0, NaN]).size).toBeNaN();
});

const halve = (power: number): number => power / 2;

it("tempers no further than it must", () => {
  // The ratio 81 : 1 becomes 9 : 1, worth 1.22 points, and then 3 : 1, worth 1.6.
  const logsAt = (power: number) => Float64Array.of(power * Math.log(81), 0);
  expect([1, 1.2, 1.5].map((wanted) => temper(logsAt, wanted, halve).power)).toEqual([
    1, 0.5, 0.25,
  ]);
});

it("keeps the full power if tempering gains nothing", () => {
  expect(temper(() => Float64Array.of(0, -Infinity), 2, halve, 1e-3).power).toBe(1);
});
