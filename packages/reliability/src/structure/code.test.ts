import { allowSimulators, normalSurvival } from "@is/core";
import { afterEach, expect, it } from "vitest";
import { structure } from "./problem.js";

afterEach(() => allowSimulators(undefined));

it("calls the code that modes share once a point", () => {
  let calls = 0;
  allowSimulators(() => ([x], [high, low]) => {
    calls += x.length;
    high.set(x.map((value) => 4 - value));
    low.set(x.map((value) => 4 + value));
  });
  const code = { command: ["solver"] };
  const { estimates, evaluations } = structure({
    variables: { x: { dist: "normal", mean: 0, sd: 1 } },
    modes: { high: code, low: code },
    seed: 1,
  });
  const { value, stdError } = estimates.probability;
  expect(Math.abs(value! - 2 * normalSurvival(4))).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.1 * value!);
  expect(calls).toBe(evaluations);
});
