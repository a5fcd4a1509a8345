import { normalSurvival, type Estimate } from "@is/core";
import { describe, expect, it } from "vitest";
import { expectation, probability } from "../index.js";

const gauss = { dist: "normal" as const, mean: 0, sd: 1 };
const run = { samples: 20_000, seed: 1 };

function expectNear({ value, stdError, verdict, warnings }: Estimate, truth: number): void {
  expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError! + 1e-9 * truth);
  expect(stdError).toBeLessThan(0.06 * truth);
  expect({ verdict, warnings }).toEqual({ verdict: "ok", warnings: [] });
}

describe.each(["cross-entropy", "efficient"] as const)("%s", (method) => {
  const chance = (size: number, event: string, options = {}, samples = run.samples) =>
    probability({
      variables: { x: { ...gauss, size } },
      event,
      proposal: { method, ...options },
      ...run,
      samples,
    }).estimates.probability;

  it.each([
    [10, 4, {}],
    [10, 4, { smoothing: 0.7, defensive: "auto" }],
    [100, 4, {}],
    [2, 9, {}],
  ])("finds a tail in %i dimensions at %i sd with %o", (size, sd, options) => {
    expectNear(chance(size, `sum(x) > ${sd * Math.sqrt(size)}`, options), normalSurvival(sd));
  });

  it("doubts a fit that misses an eighth of the event", () => {
    const { value, stdError, verdict } = chance(5, "abs(x[1] + 0.2) > 4.5");
    const isRight = Math.abs(value! - normalSurvival(4.3) - normalSurvival(4.7)) < 4 * stdError!;
    expect(isRight || verdict !== "ok").toBe(true);
  });

  it.each([3000, 20_000])("is right or in doubt about two modes, from %i samples", (samples) => {
    const { value, stdError, verdict } = chance(2, "x[1] > 4.5 or 20 * x[2] < -90", {}, samples);
    const isRight = Math.abs(value! - 2 * normalSurvival(4.5)) < 4 * stdError!;
    expect(isRight || verdict !== "ok").toBe(true);
  });

  it.each([
    [{ dist: "exponential", rate: 2 }, "x^3", 0.75],
    [{ dist: "gamma", shape: 3, scale: 2 }, "exp(x / 4)", 8],
    [{ dist: "chi-square", df: 4 }, "x^2", 24],
    [{ dist: "exponential", rate: 1 }, "max(x - 12, 0)", Math.exp(-12)],
    [{ dist: "uniform", min: 0, max: 1 }, "x^9", 0.1],
    [gauss, "exp(5 * x)", Math.exp(12.5)],
    [gauss, "x^4", 3],
  ] as const)("averages over %o the output %s", (x, y, truth) => {
    const { estimates } = expectation({
      variables: { x },
      outputs: { y },
      proposal: { method },
      ...run,
    });
    expectNear(estimates.y, truth);
  });
});

it("chooses a larger share for a given proposal when an output needs the target", () => {
  const solve = (outputs: Record<string, string>) =>
    expectation({
      variables: { x: gauss },
      outputs,
      proposal: { method: "given", variables: { x: { ...gauss, mean: 4 } }, defensive: "auto" },
      ...run,
    });
  const tail = solve({ tail: "x > 4" });
  expectNear(tail.estimates.tail, normalSurvival(4));
  expect(tail.details.defensive).toBe(0.05);
  expect(tail.evaluations).toBe(run.samples);
  expect(solve({ tail: "x > 4", body: "x < -1" }).details.defensive).toBeGreaterThan(0.3);
});
