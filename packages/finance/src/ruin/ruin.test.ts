import { describe, expect, it } from "vitest";
import type { RuinInput } from "./input.js";
import { ruin } from "./problem.js";

const run = (input: RuinInput) => ruin({ ...input, samples: 20_000, seed: 1 });

function expectNear(input: RuinInput, log10: number, mostError: number): void {
  const found = run(input).estimates.probability;
  expect(found.verdict).toBe("ok");
  expect(found.relativeError).toBeLessThan(mostError);
  expect(Math.abs(10 ** (found.log10! - log10) - 1)).toBeLessThan(4 * found.relativeError! + 1e-9);
}

const uniform = {
  capital: 30,
  step: { dist: "uniform", min: -1.9, max: 2 },
  horizon: 100,
} as const;
const claims = { step: { dist: "exponential", rate: 1 }, subtract: true } as const;
const coin = (up: number, size = 1): RuinInput["step"] => ({
  dist: "discrete",
  values: [-size, size],
  probabilities: [1 - up, up],
});

describe("ruin", () => {
  it("finds Kristensen's probability by both estimators", () => {
    expectNear(uniform, Math.log10(0.00176037134), 0.008);
    expectNear({ ...uniform, estimator: "self-normalized" }, Math.log10(0.00176037134), 0.05);
  });

  it("matches exponential claims' (1 − R)·exp(−R·capital), below the least double", () => {
    const root = 0.9;
    const premium = -Math.log(1 - root) / root;
    expectNear(
      { ...claims, premium, capital: 900 },
      (Math.log(1 - root) - root * 900) / Math.LN10,
      0.02,
    );
  });

  it("matches the gambler's ruin, on a lattice that doubles cannot hold", () => {
    const odds = 0.4 / 0.6;
    const truth = (odds ** 10 - odds ** 13) / (1 - odds ** 13);
    expectNear({ capital: 1, target: 1.3, step: coin(0.6, 0.1) }, Math.log10(truth), 0.01);
    expectNear({ capital: 3, target: 10, step: coin(0.5) }, Math.log10(0.7), 0.01);
  });

  it("finds ruin that needs the worst step every time", () => {
    expectNear({ capital: 20, horizon: 20, step: coin(0.6) }, 20 * Math.log10(0.4), 0.01);
  });

  it("allows for escapes too rare to be seen", () => {
    const odds = 0.4 / 0.6;
    const truth = (odds ** 10 - odds ** 50) / (1 - odds ** 50);
    const input = { capital: 10, target: 50, step: coin(0.6) };
    expectNear(input, Math.log10(truth), 1e-4);
    expect(run(input).estimates.probability.interval?.[0]).toBeLessThan(truth);
  });

  it("matches Sparre Andersen's law for Cauchy steps", () => {
    const step = { dist: "cauchy", location: 0, scale: 1 } as const;
    expectNear({ capital: 0, horizon: 5, step }, Math.log10(1 - 252 / 1024), 0.01);
  });

  it("matches the one-jump limit for Cauchy steps", () => {
    const step = { dist: "cauchy", location: 0, scale: 1 } as const;
    expectNear({ capital: 1e9, horizon: 20, step }, Math.log10(20 / Math.PI / 1e9), 0.01);
  });

  it("finds ruin by many moderate lognormal claims, as the tilt of a bounded claim does", () => {
    const step = { dist: "lognormal", meanLog: 0, sdLog: 0.25 } as const;
    const book = { capital: 8, premium: 1.05, subtract: true, horizon: 30 };
    const bounded = run({ ...book, step: { ...step, upper: 7 } }).estimates.probability;
    expectNear({ ...book, step }, bounded.log10!, 0.04);
  });

  it("finds ruin by two large lognormal claims, as a recursion on a grid does", () => {
    const step = { dist: "lognormal", meanLog: 0, sdLog: 1 } as const;
    const book = { capital: 100, premium: 2, step, subtract: true, horizon: 20 };
    expectNear(book, Math.log10(4.062976e-5), 0.012);
  });

  it("says when ruin is certain or impossible", () => {
    const certain = run({ ...claims, premium: 1, capital: 50 });
    expect(certain.estimates.probability.value).toBe(1);
    expect(certain.notes?.[0]).toMatch(/no upward drift/);
    expect(run({ ...uniform, horizon: 15 }).estimates.probability.value).toBe(0);
  });

  it("refuses what it cannot do", () => {
    expect(() => run({ capital: 9, step: { dist: "student-t", df: 3 }, premium: 1 })).toThrow(
      /Give a horizon/,
    );
    expect(() => run({ ...uniform, target: 30 })).toThrow(/above the capital/);
    expect(() => run({ ...uniform, theta: 0.3 })).toThrow(/towards ruin/);
    expect(() => run({ ...claims, premium: 1 + 1e-6, capital: 50 })).toThrow(/limit/);
  });
});
