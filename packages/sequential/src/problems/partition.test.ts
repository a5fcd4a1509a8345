import type { Result } from "@is/core";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { sequentialPartition } from "../index.js";
import { PARTITION_TEMPLATE } from "./templates.js";

const run = { samples: 12_000, seed: 1 };
const LINE = ["-inf", "inf"] as const;
const wait = { variable: "x", domain: [0, "inf"], density: "exp(-x)" } as const;

function expectExact({ estimates }: Result, exact: Record<string, number>): void {
  expect(Object.keys(estimates)).toEqual(Object.keys(exact));
  for (const [name, truth] of Object.entries(exact)) {
    const { value, stdError, verdict } = estimates[name];
    expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
    expect(stdError).toBeLessThan(0.04 * Math.abs(truth));
    expect(verdict).toBe("ok");
  }
}

it("gives the template's mean at each step, and a table of them", { tags: "sweep" }, () => {
  const { problem: _problem, ...fields } = parse(PARTITION_TEMPLATE);
  const result = sequentialPartition({ ...fields, seed: 1 });
  expectExact(result, { "total@t=1": 1, "total@t=2": 3, "total@t=3": 6 });
  expect(result.tables!.steps()).toMatchObject({ t: [1, 2, 3], name: Array(3).fill("total") });
});

it("keeps a mode that matters at the first step, although the second removes it", () => {
  const result = sequentialPartition({
    ...run,
    steps: [
      {
        variable: "x",
        domain: LINE,
        density: "exp(-x^2 / 2) + exp(-(x - 12)^2 / 2)",
        outputs: { mean: "x" },
      },
      { variable: "y", domain: [0, 1], logDensity: "-x^2 / 2", outputs: { square: "x^2 + y" } },
    ],
  });
  expectExact(result, {
    "mean@t=1": 6,
    "logNormalizer@t=1": Math.log(8 * Math.PI) / 2,
    "square@t=2": 1,
    "logNormalizer@t=2": Math.log(Math.PI) / 2,
  });
});

it("aims one grid of given cells at a rare event of the last step", () => {
  const second = { variable: "y", domain: [0, "inf"], logDensity: "-y" } as const;
  const steps = [wait, { ...second, outputs: { late: "x > 8 and y > 4" } }];
  const result = sequentialPartition({ ...run, steps, normalized: true, width: [0.5, 1], cut: 16 });
  expectExact(result, { "late@t=2": Math.exp(-12) });
  expect(result.details.cells).toEqual([33 * 17]);
  expect(result.evaluations).toBe(run.samples);
});

it("does not vouch for an event that it never saw", () => {
  const steps = [{ ...wait, outputs: { thin: "abs(x - 30) < 1e-9" } }];
  const { estimates } = sequentialPartition({ steps, samples: 2000, seed: 1 });
  expect(estimates["thin@t=1"].verdict).toBe("unreliable");
});

it("flags a false claim of normalisation", () => {
  const steps = [{ ...wait, density: "1.2 * exp(-x)", outputs: { mean: "x" } }];
  const { verdict, warnings } = sequentialPartition({
    steps,
    normalized: true,
    samples: 2000,
    seed: 1,
  }).estimates["mean@t=1"];
  expect(verdict).toBe("unreliable");
  expect(warnings.map(({ code }) => code)).toContain("not-normalized");
});

it.each([
  [
    {
      steps: [
        { ...wait, outputs: { f: "y" } },
        { ...wait, variable: "y" },
      ],
    },
    /Step 1 cannot read y/,
  ],
  [{ steps: [wait, wait] }, /"x" cannot name this variable/],
  [{ steps: [{ ...wait, logDensity: "-x" }] }, /exactly one of density/],
  [{ steps: [{ ...wait, density: "0" }] }, /density is 0 at all/],
  [{ steps: [{ ...wait, outputs: { f: "log(x - 1)" } }] }, /gives NaN at x = 0/],
  [{ steps: [wait], width: [1, 2] }, /2 values for 1 steps/],
])("refuses %j", (fields, message) => {
  expect(() => sequentialPartition({ ...fields, samples: 1000, seed: 1 })).toThrow(message);
});
