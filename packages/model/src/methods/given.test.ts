import { normalSurvival, type Estimate } from "@is/core";
import { expect, it } from "vitest";
import { expectation, probability } from "../index.js";

const gauss = (mean: number, sd = 1) => ({ dist: "normal" as const, mean, sd });
const run = { samples: 20_000, seed: 1 };
const quiet = { method: "given" as const, secondOpinion: false };

function expectNear({ value, stdError, verdict }: Estimate, truth: number, precision = 0.04): void {
  expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(precision * truth);
  expect(verdict).toBe("ok");
}

const bitError = (options: object, total = "sum(z)") =>
  probability({
    variables: { z: { ...gauss(0), size: 10 } },
    define: { total },
    event: "abs(total) > 12.303132",
    proposal: { ...quiet, variables: { z: gauss(0, 4) }, ...options },
    ...run,
  }).estimates.probability;

it("finds the weight of a linear statistic, as the formula (3.13) gives it", () => {
  const found = bitError({ weights: { statistic: "total" } });
  expectNear(found, 1e-4);
  const logWeight = "log(4) - 15 / 32 * total^2 / 10";
  expectNear(bitError({ weights: { statistic: "total", logWeight } }), 1e-4);
  const wrong = bitError({ weights: { statistic: "total", logWeight: `${logWeight} - log(4)` } });
  expect(wrong.verdict).not.toBe("ok");
});

it("catches a formula that is wrong only far from the bulk", () => {
  const { warnings } = probability({
    variables: { x: gauss(0) },
    define: { s: "x" },
    event: "s > 12",
    proposal: {
      ...quiet,
      variables: { x: gauss(12) },
      weights: { statistic: "s", logWeight: "73 - 12 * s" },
    },
    ...run,
  }).estimates.probability;
  expect(warnings.map(({ code }) => code)).toContain("conditional-weight");
});

it.each(["max(z)", "sum(z) + z[1]^2", "sum(z) + (abs(z[1] - 3) < 1e-3)", "sqrt((sum(z) - 50)^2)"])(
  "refuses to take %s for linear",
  (total) =>
    expect(() => bitError({ weights: { statistic: "total" } }, total)).toThrow(
      /not a plain weighted sum/,
    ),
);

it("refuses a statistic that the output does not go through", () => {
  expect(() => bitError({ weights: { statistic: "totl" } })).toThrow(/not a name under define/);
  expect(() =>
    probability({
      variables: { z: { ...gauss(0), size: 2 } },
      define: { total: "sum(z)" },
      event: "total + z[1] > 5",
      proposal: { ...quiet, variables: { z: gauss(1) }, weights: { statistic: "total" } },
    }),
  ).toThrow(/No output depends/);
});

it.each([["separate" as const], [{ statistic: ["s", "t"] }]])(
  "is right under correlation and a mixture, with weights %j",
  (weights) => {
    const { estimates } = expectation({
      variables: { a: gauss(0), e: { dist: "exponential", rate: 1 }, b: gauss(1, 2), c: gauss(0) },
      correlation: [
        ["a", "b", 0.5],
        ["b", "c", -0.3],
      ],
      define: { s: "a + b / 2 + 7", t: "a - b / 2" },
      outputs: {
        one: "c > 2",
        sum: "s > 12",
        both: "(s > 10) * t^2",
        times: "(s > 10) * e",
        overlap: "s * a",
      },
      proposal: {
        ...quiet,
        mixture: [
          { share: 2, variables: { a: gauss(2), b: gauss(5, 2) } },
          { share: 1, variables: { c: gauss(2), e: { dist: "exponential", rate: 0.5 } } },
        ],
        weights,
      },
      ...run,
    });
    // s is normal with mean 7.5 and variance 3; t has mean −0.5 and variance 1, and is independent of s.
    const tail = (level: number): number => normalSurvival((level - 7.5) / Math.sqrt(3));
    expectNear(estimates.one, normalSurvival(2));
    expectNear(estimates.sum, tail(12));
    expectNear(estimates.both, 1.25 * tail(10));
    expectNear(estimates.times, tail(10));
    expectNear(estimates.overlap, 1.5, 0.15);
  },
);

it("keeps an output clear of the weights of inputs that it does not read", () => {
  const { estimates } = expectation({
    variables: { x: { ...gauss(0), size: 50 } },
    outputs: { first: "x[1] > 3", last: "x[50] > 3" },
    proposal: { ...quiet, variables: { x: gauss(3) }, weights: "separate" },
    ...run,
  });
  for (const estimate of Object.values(estimates)) expectNear(estimate, normalSurvival(3), 0.02);
});

it("refuses a mixture with some shares missing, or beside variables", () => {
  expect(() => bitError({ mixture: [{}] })).toThrow(/both variables and a mixture/);
  expect(() => bitError({ variables: undefined, mixture: [{ share: 1 }, {}] })).toThrow(/no share/);
});

it("answers each part of a mixture as a scenario, with joint weights only", () => {
  const pooled = (weights: "joint" | "separate") =>
    expectation({
      variables: { x: gauss(0) },
      outputs: { square: "x^2" },
      proposal: { ...quiet, mixture: [{}, { variables: { x: gauss(3) } }], defensive: 0, weights },
      scenarios: { high: { x: gauss(3) } },
      ...run,
    }).estimates;
  const estimates = pooled("joint");
  expectNear(estimates.square, 1);
  expectNear(estimates["square@high"], 10);
  expect(() => pooled("separate")).toThrow(/cannot be reweighted/);
});
