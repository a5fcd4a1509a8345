import { normalSurvival, type Result } from "@is/core";
import { expect, it } from "vitest";
import { expectation, probability, type DensityInput } from "../index.js";

const run = { samples: 20_000, seed: 1 };
const proposal = { method: "partition" } as const;
const LINE = ["-inf", "inf"] as const;
const standard = { dist: "normal", mean: 0, sd: 1 } as const;

function expectExact({ estimates, evaluations }: Result, exact: Record<string, number>): void {
  expect(evaluations).toBeLessThanOrEqual(run.samples);
  for (const [name, truth] of Object.entries(exact)) {
    const { value, stdError, warnings } = estimates[name];
    expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
    expect(stdError).toBeLessThan(0.025 * truth);
    expect(warnings).toEqual([]);
  }
}

it.each<[string, DensityInput, Record<string, number>]>([
  [
    "an unbounded density",
    { density: "exp(-x) / sqrt(x)", domain: { x: [0, Infinity] }, outputs: { mean: "x" } },
    { mean: 0.5, normalizingConstant: Math.sqrt(Math.PI) },
  ],
  [
    "a normalised density",
    { density: "2 * x", normalized: true, domain: { x: [0, 1] }, outputs: { mean: "x" } },
    { mean: 2 / 3 },
  ],
  [
    "dependent variables",
    {
      density: "x^2 * exp(-x - (y - x)^2 / 2)",
      domain: { x: [0, null], y: LINE },
      outputs: { mean: "x", spread: "y^2" },
    },
    { mean: 3, spread: 13, normalizingConstant: 2 * Math.sqrt(2 * Math.PI) },
  ],
  [
    "a distant peak",
    {
      logDensity: "-(x - 1000)^2 / 2 - y^2 * 5000",
      domain: { x: LINE, y: LINE },
      outputs: { square: "y^2" },
    },
    { square: 1e-4, normalizingConstant: 0.02 * Math.PI },
  ],
])("integrates %s", (_, input, exact) => expectExact(expectation({ ...input, ...run }), exact));

it("flags a false claim of normalisation", () => {
  const input = { density: "2.2 * x", domain: { x: [0, 1] as const }, outputs: { mean: "x" } };
  const { verdict, warnings } = expectation({ ...input, normalized: true, ...run }).estimates.mean;
  expect(verdict).toBe("unreliable");
  expect(warnings.map(({ code }) => code)).toContain("not-normalized");
});

it.each([
  [{ density: "x" }, /gives -.* at x = -/],
  [{ density: "sqrt(x)" }, /gives NaN at x = -/],
  [{ density: "1", outputs: { f: "log(x)" } }, /gives NaN at x = -/],
  [{}, /exactly one of variables/],
])("refuses %j", (fields, message) => {
  const input = { domain: { x: [-1, 1] as const }, outputs: { f: "x" }, ...fields };
  expect(() => expectation({ ...input, ...run })).toThrow(message);
});

it.each([1, 2, 3])("partitions a rare event of %i variables", (size) => {
  const event = `sum(x) > 5 * sqrt(${size})`;
  const result = probability({ variables: { x: { ...standard, size } }, event, proposal, ...run });
  expectExact(result, { probability: normalSurvival(5) });
});

it.each([{}, { width: 0.05, tail: { kind: "exponential", rate: 1 } as const }])(
  "partitions a variable with the settings %j",
  (settings) => {
    const variables = { x: { dist: "exponential", rate: 2 } as const };
    const input = { variables, outputs: { cube: "x^3" }, proposal: { ...proposal, ...settings } };
    expectExact(expectation({ ...input, ...run }), { cube: 0.75 });
  },
);
