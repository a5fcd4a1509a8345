import { normalSurvival, type Estimate } from "@is/core";
import { expect, test } from "vitest";
import { structure } from "./problem.js";

const unit = { dist: "normal", mean: 0, sd: 1 } as const;
const run = { variables: { x: unit, y: unit }, samples: 20_000, seed: 1 };

function expectNear({ value, stdError }: Estimate, truth: number, most: number): void {
  expect(Math.abs(Number(value) - truth)).toBeLessThan(4 * Number(stdError));
  expect(stdError).toBeLessThan(most * Math.abs(truth));
}

test("finds the hidden corner of Hesterberg's example 6.1 (truth by quadrature)", () => {
  const { estimates } = structure({ ...run, modes: { overload: "y > 2 + x^2/2 - x^9/1000" } });
  expectNear(estimates.probability, 0.0169726, 0.02);
});

test("estimates each of many modes, however small its share", () => {
  const levels = [3, 3.5, 4, 4.5, 5, 6, 7, 8];
  const modes = Object.fromEntries(levels.map((level, k) => [`m${k}`, `x[${k + 1}] > ${level}`]));
  const { estimates } = structure({
    variables: { x: { ...unit, size: 8 } },
    modes,
    samples: 40_000,
    seed: 1,
  });
  levels.forEach((level, k) =>
    expectNear(estimates[`probability@m${k}`], normalSurvival(level), 0.05),
  );
});

test("matches the closed forms of a correlated linear limit state", () => {
  const { estimates, details } = structure({
    ...run,
    correlation: [["x", "y", 0.5]],
    modes: { a: "x > 4" },
  });
  expectNear(estimates.beta, 4, 0.002);
  expectNear(estimates["d(probability)/d(x.mean)"], Math.exp(-8) / Math.sqrt(2 * Math.PI), 0.03);
  expect(details).toMatchObject({
    designPoints: [{ values: { x: expect.closeTo(4, 1), y: expect.closeTo(2, 1) } }],
    importance: { x: expect.closeTo(1, 2) },
  });
});

test.each([1, 2, 3])("finds the corner of an and, in non-normal units (seed %i)", (seed) => {
  const life = { dist: "exponential", rate: 1 } as const;
  const { estimates, details } = structure({
    ...run,
    seed,
    variables: { x: life, y: life },
    modes: { both: "x > 5 and y > 7" },
  });
  expectNear(estimates.probability, Math.exp(-12), 0.03);
  expect(details.designPoints).toMatchObject([
    { values: { x: expect.closeTo(5, 1), y: expect.closeTo(7, 1) } },
  ]);
});

test("refuses a mode that is often undefined, and an empty list", () => {
  expect(() => structure({ ...run, modes: { root: "sqrt(x) > 2" } })).toThrow(/too much to ignore/);
  expect(() => structure({ ...run, modes: {} })).toThrow(/0 modes/);
});
