import fc from "fast-check";
import { expect, test } from "vitest";
import { noise } from "./problem.js";
import { bestScale, logErrorRate, logSecondMoment } from "./scale.js";

const SYSTEM = { coefficients: Array<number>(10).fill(1), threshold: 12.303132 };
const RUN = { samples: 200_000, seed: 1 };

test.each([
  ["conditional", 0.01],
  ["plain", 0.08],
] as const)("%s weights find the dissertation's rate", (weights, mostError) => {
  const { probability } = noise({ ...SYSTEM, ...RUN, weights }).estimates;
  expect(Math.abs(probability.value! - 1e-4)).toBeLessThan(4 * probability.stdError!);
  expect(probability.relativeError).toBeLessThan(mostError);
  expect(probability.reference?.value).toBeCloseTo(1e-4, 9);
});

test("the second moments give the dissertation's variances", () => {
  const level = SYSTEM.threshold / Math.sqrt(10);
  const variance = (dimension: number, scale: number) =>
    Math.exp(logSecondMoment(level, dimension, scale)) - Math.exp(2 * logErrorRate(level));
  expect(variance(10, 1.5) / 7.7117e-6).toBeCloseTo(1, 4);
  expect(variance(1, 4) / 1.6566e-7).toBeCloseTo(1, 4);
});

test("no scale beats the automatic one", () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const dimensions = fc.integer({ min: 1, max: 10_000 });
  const isBest = (level: number, dimension: number, factor: number) => {
    const best = bestScale(level, dimension);
    const other = logSecondMoment(level, dimension, Math.max(1, best * factor));
    return logSecondMoment(level, dimension, best) <= other + 1e-8;
  };
  fc.assert(fc.property(between(0.01, 1000), dimensions, between(0.5, 2), isBest), { seed: 1 });
});

test.each([1, 1e-200, 1e200])("a rate that underflows has its log10, in units of %d", (unit) => {
  const system = { coefficients: [3 * unit, 0, -4 * unit], threshold: 200 * unit };
  const { probability } = noise({ ...system, ...RUN }).estimates;
  // log10 erfc(40/√2), by mpmath.
  const miss = Math.abs(probability.log10! + 349.135976) * Math.LN10;
  expect(miss).toBeLessThan(4 * probability.relativeError!);
  expect(probability.relativeError).toBeLessThan(0.1);
  expect(probability.reference).toBeUndefined();
});

test.each([
  { coefficients: [1], threshold: 8, scale: 1 },
  { coefficients: [1], threshold: 1e-7 },
  { coefficients: Array<number>(50).fill(1), threshold: 30, weights: "plain" as const, scale: 4 },
])("a run that cannot support an error bar is not ok: %#", (input) => {
  const { probability } = noise({ ...input, samples: 20_000, seed: 1 }).estimates;
  expect(probability.verdict).not.toBe("ok");
});

test.each([
  [{ coefficients: [0, 0] }, /Every coefficient is 0/],
  [{ threshold: -1 }, /above 0; got -1/],
  [{ threshold: 1e6 }, /limit is 1000/],
  [{ scale: 0.5 }, /at least 1; got 0.5/],
])("refuses %j", (change, message) => {
  expect(() => noise({ ...SYSTEM, ...change })).toThrow(message);
});
