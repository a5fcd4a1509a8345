import { normalCdf, normalSurvival as Q, type Estimate } from "@is/core";
import { describe, expect, it } from "vitest";
import { expectation, probability } from "../index.js";

const unit = { dist: "normal", mean: 0, sd: 1 } as const;
const normals = (size: number) => ({ x: { ...unit, size } });
const total = (x: ArrayLike<number>): number => Array.from(x).reduce((a, b) => a + b);
/** E max(z − b, 0) for a standard normal z. */
const hinge = (b: number): number => Math.exp((-b * b) / 2) / Math.sqrt(2 * Math.PI) - b * Q(b);
const run = { samples: 5000, seed: 1 };

function expectNear({ value, stdError }: Estimate, truth: number, mostError = 0.06): void {
  expect(Math.abs(value! - truth)).toBeLessThan(4 * stdError!);
  expect(stdError).toBeLessThan(mostError * Math.abs(truth));
}

function expectTrusted(estimate: Estimate, truth: number, mostError?: number): void {
  expectNear(estimate, truth, mostError);
  expect(estimate.verdict).toBe("ok");
}

describe("an event with several causes", () => {
  const accident = { ...normals(9), b: { dist: "bernoulli", p: 2e-6 } } as const;
  const ofAccident = (1 - 2e-6) * Q(4.8) + 2e-6 * Q(0.8);
  const ofRegime = normalCdf(3.4) * Q(4.4) + Q(3.4) * Q(1.4);
  it.each([
    ["a rare switch", accident, "sum(x) / 3 + 4 * b > 4.8", ofAccident],
    ["a rare switch in code", accident, ({ x, b }) => 4.8 - total(x) / 3 - 4 * b, ofAccident],
    ["a jump in a sum", normals(8), "sum(x[1:4]) / 2 + 3 * (sum(x[5:8]) > 6.8) > 4.4", ofRegime],
    [
      "a jump in code",
      normals(8),
      ({ x }) => 4.4 - total(x.slice(0, 4)) / 2 - 3 * Number(total(x.slice(4)) > 6.8),
      ofRegime,
    ],
    [
      // Two corners of a cube, each a simplex of side 0.05 in units of its edge.
      "mirror corners in code",
      { x: { dist: "uniform", min: -1, max: 1, size: 5 } },
      ({ x }) => 4.9 - Math.abs(total(x)),
      (2 * 0.05 ** 5) / 120,
    ],
    [
      "modes in unequal units, in code",
      normals(6),
      ({ x }) => Math.min(...[0, 2, 4].map((j) => 30 ** j * (5 * Math.SQRT2 - x[j] + x[j + 1]))),
      1 - (1 - Q(5)) ** 3,
    ],
  ])("finds %s", (_, variables, event, truth) => {
    const runs = [1, 2, 3].map(
      (seed) => probability({ variables, event, ...run, seed } as never).estimates.probability,
    );
    for (const estimate of runs) expectNear(estimate, truth);
    // About one sound run in ten is flagged at this budget.
    expect(runs.filter(({ verdict }) => verdict === "ok").length).toBeGreaterThanOrEqual(2);
  });
});

describe("a mean with rare causes", () => {
  const cost = { ...normals(4), c: { ...unit, mean: 3 } };
  it.each([
    ["a sum of hinges", normals(12), "sum(max(x - 5, 0))", 12 * hinge(5)],
    [
      "a sum of hinges in code",
      normals(12),
      ({ x }) => total(x.map((z) => Math.max(z - 5, 0))),
      12 * hinge(5),
    ],
    ["a two-sided hinge", normals(4), "max(abs(sum(x)) / 2 - 6, 0)", 2 * hinge(6)],
    ["a jump", cost, "c + 1e9 * (sum(x) > 11.6)", 3 + 1e9 * Q(5.8)],
    ["a jump in code", cost, ({ x, c }) => c + 1e9 * Number(total(x) > 11.6), 3 + 1e9 * Q(5.8)],
    ["a rare gain", cost, "sum(x) < -11.6 ? -5e8 : c", 3 - (5e8 + 3) * Q(5.8)],
    [
      "jumps of unlike sizes",
      normals(2),
      "1e4 * (x[1] > 3.7) + 1e15 * (x[2] > 8)",
      1e4 * Q(3.7) + 1e15 * Q(8),
    ],
    [
      "a smooth term that the centre hides",
      cost,
      "c + 1e-7 * exp(3 * sum(x))",
      3 + 1e-7 * Math.exp(18),
    ],
    ["a guard that never matters", cost, "c + min(x[1], 9)", 3],
  ])("finds %s", (_, variables, y, truth) => {
    expectTrusted(expectation({ variables, outputs: { y }, ...run } as never).estimates.y, truth);
  });

  it.each(["max(x)", ({ x }) => Math.max(...x)])(
    "finds every cause of a far quantile (%#)",
    (y) => {
      const variables = { x: { dist: "exponential", rate: 1, size: 8 } } as const;
      const summaries = { y: { quantiles: [1 - 1e-7], tailMeans: [1 - 1e-7] } };
      const { estimates } = expectation({ variables, outputs: { y }, summaries, ...run });
      const quantile = Math.log(8e7);
      expectTrusted(estimates["y.quantile@0.9999999"], quantile, 0.005);
      expectTrusted(estimates["y.tailMean@0.9999999"], quantile + 1, 0.005);
    },
  );
});

describe("what the budget did not cover", () => {
  const weights = Array.from({ length: 24 }, (_, j) => (1 + j / 100).toFixed(2));
  const limits = weights.map((w) => 5.5 / Number(w));
  const series = {
    variables: { ...normals(24), y: { ...unit, size: 24 } },
    event: `any([${weights.join()}] * exp(x) > exp(5.5 * sqrt(2) / [${weights.join()}] + y) * [${weights.join()}])`,
  };

  it("is named, with a budget that then does", () => {
    const short = probability({ ...series, samples: 600, seed: 1 }).estimates.probability;
    const { message } = short.warnings.find(({ code }) => code === "unsearched")!;
    expect(short.verdict).not.toBe("ok");
    expect(message).toMatch(/of the 24 branches/);
    const samples = Number(/Use about (\d+) samples/.exec(message)![1]);
    const truth = 1 - limits.reduce((safe, limit) => safe * normalCdf(limit), 1);
    expectTrusted(probability({ ...series, samples, seed: 1 }).estimates.probability, truth, 0.1);
  });

  it("lowers the verdict of the one output that it concerns", () => {
    const outputs = { easy: "x[1] + 5", rare: "1 + 1e9 * (sum(x) > 60)" };
    const { estimates } = expectation({ variables: normals(100), outputs, samples: 500, seed: 1 });
    expect(estimates.rare.warnings.map(({ code }) => code)).toContain("unsearched");
    expectTrusted(estimates.easy, 5);
  });
});

it("can leave out a stage, and refuses one that does not exist", () => {
  const variables = { ...normals(9), b: { dist: "bernoulli", p: 2e-6 } } as const;
  const without = (stages) =>
    probability({
      variables,
      event: "sum(x) / 3 + 4 * b > 4.8",
      proposal: { method: "auto", without: stages },
      ...run,
    });
  const blind = without(["switches", "remainder", "restarts"]).estimates.probability;
  expect(Math.abs(blind.value! - Q(4.8))).toBeLessThan(4 * blind.stdError!);
  expect(blind.stdError).toBeLessThan(0.05 * Q(4.8));
  expect(() => without(["magic"])).toThrow(/"magic" is not known/);
});
