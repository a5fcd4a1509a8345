import { gamma, normalSurvival, type Estimate } from "@is/core";
import { expect, it } from "vitest";
import { expectation, probability } from "../index.js";

type Spec = Parameters<typeof probability>[0];

const gauss = { dist: "normal", mean: 0, sd: 1 } as const;
const pair = { x: gauss, y: gauss };
const claims = { x: { dist: "exponential", rate: 1, size: 10 } } as const;
const run = { samples: 20_000, seed: 1 };
const tilted = (variables: Spec["variables"], event: string, options = {}, more = {}) =>
  probability({ variables, event, proposal: { method: "tilt", ...options }, ...run, ...more });

function expectNear({ value, stdError, verdict }: Estimate, truth: number): void {
  expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.05 * truth);
  expect(verdict).toBe("ok");
}

const sumTail = gamma({ shape: 10, scale: 1 }).survival(40);
const cases: [string, Spec["variables"], number][] = [
  ["sum(x) > 40", claims, sumTail],
  ["sum(u) > 9.5", { u: { dist: "uniform", min: 0, max: 1, size: 10 } }, 0.5 ** 10 / 3628800],
  ["sum(b) >= 20", { b: { dist: "bernoulli", p: 0.1, size: 20 } }, 1e-20],
  ["x > 5 or y < -5", pair, 2 * normalSurvival(5)],
  ["x > 3 and y > 3", pair, normalSurvival(3) ** 2],
  ["x^2 > 25", pair, 2 * normalSurvival(5)],
  ["exp(x + y) > exp(8)", pair, normalSurvival(8 / Math.SQRT2)],
  ["x < exp(-5)", { x: { dist: "lognormal", meanLog: 0, sdLog: 1 } }, normalSurvival(5)],
  ["x > 5", { x: { dist: "weibull", shape: 2, scale: 1 } }, Math.exp(-25)],
  ["x > -1", pair, normalSurvival(-1)],
];
it.each(cases)("finds the tilts for %s", (event, variables, truth) => {
  expectNear(tilted(variables, event).estimates.probability, truth);
});

it.each([{}, { level: 41 }, { theta: 0.75 }, { level: [41, 45], defensive: "minimax" }])(
  "takes a statistic with %j",
  (options) => {
    const result = tilted(claims, "sum(x) > 40", { statistic: "sum(x) + 1", ...options });
    expectNear(result.estimates.probability, sumTail);
    expect(result.details.tilts).toHaveProperty([0, "theta", "x[1]"], expect.closeTo(0.75, 4));
  },
);

it.each([{}, { statistic: "x + y", level: 9 }])("tilts correlated inputs with %j", (options) => {
  const { estimates } = tilted(pair, "x + y > 9", options, { correlation: [["x", "y", 0.5]] });
  expectNear(estimates.probability, normalSurvival(9 / Math.sqrt(3)));
});

it.each([{}, { statistic: "x" }])("finds a tilt for each output with %j", (options) => {
  const { estimates } = expectation({
    variables: pair,
    outputs: { excess: "max(x - 4, 0)", growth: "exp(-3 * x)" },
    proposal: { method: "tilt", ...options },
    ...run,
  });
  expectNear(estimates.excess, Math.exp(-8) / Math.sqrt(2 * Math.PI) - 4 * normalSurvival(4));
  expectNear(estimates.growth, Math.exp(4.5));
});

it.each([2000, 5000, 20_000])("doubts a tilt that misses a mode, at %i samples", (samples) => {
  const { estimates } = tilted(pair, "abs(x) > 5", { statistic: "x", level: 5 }, { samples });
  expect(estimates.probability.verdict).not.toBe("ok");
});

it("says when a branch of the event has no tilt", () => {
  const variables = { x: gauss, u: { dist: "uniform", min: 0, max: 1 } } as const;
  const { verdict, warnings } = tilted(variables, "x > 3 or u > 2").estimates.probability;
  expect([verdict, warnings.map(({ code }) => code)]).toEqual(["caution", ["untilted-branch"]]);
});

it("refuses what cannot be tilted, and says what to do", () => {
  const heavy = { x: { dist: "lognormal", meanLog: 0, sdLog: 1 } } as const;
  expect(() => tilted(heavy, "x > 100")).toThrow(/upper tail of x.*method: auto/);
  expect(() => tilted(pair, "x > 4", { statistic: "x * y" })).toThrow(/not a weighted sum/);
  expect(() => tilted(pair, "x > 4", { level: 4 })).toThrow(/needs the statistic/);
  expect(() => tilted(claims, "x[1] > 9", { statistic: "x[1]", theta: 1 })).toThrow(/strictly/);
});
