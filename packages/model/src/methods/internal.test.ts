import { internalFamilies } from "@is/adaptive";
import { normalSurvival } from "@is/core";
import { expect, it } from "vitest";
import { expectation, probability } from "../index.js";

const variables = { x: { dist: "normal" as const, mean: 0, sd: 1, size: 2 } };
const run = { variables, samples: 20_000, seed: 1 };
const method = "internal" as const;

it.each(internalFamilies)("chooses the parameters of %s", (family) => {
  const { value, stdError } = probability({
    ...run,
    // A shifted Cauchy gains nothing here over plain sampling.
    samples: family === "cauchy" ? 100_000 : run.samples,
    event: "sum(x) > 4",
    proposal: { method, family },
  }).estimates.probability;
  const truth = normalSurvival(4 / Math.SQRT2);
  expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.15 * truth);
});

it("reaches past the last double below 1", () => {
  const { value, stdError, verdict } = probability({
    ...run,
    event: "sum(x) > 15",
    proposal: { method },
  }).estimates.probability;
  expect(Math.abs(value! - normalSurvival(15 / Math.SQRT2))).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.06 * value!);
  expect(verdict).toBe("ok");
});

it.each([3000, 20_000])("does not pass a missed mode at %i samples", (samples) => {
  const { estimates } = probability({
    ...run,
    samples,
    event: "abs(sum(x)) > 7",
    proposal: { method, parameter: 3.5 },
  });
  expect(estimates.probability.verdict).not.toBe("ok");
});

it("estimates an expectation, and refuses a wrong count of parameters", () => {
  const problem = { ...run, outputs: { y: "exp(sum(x))" } };
  const { value, stdError } = expectation({ ...problem, proposal: { method } }).estimates.y;
  expect(Math.abs(value! - Math.E)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.02);
  expect(() => expectation({ ...problem, proposal: { method, parameter: [1] } })).toThrow(
    /2 inputs/,
  );
});

it("warns when the family suits the event badly", () => {
  const { warnings } = probability({
    ...run,
    variables: { x: { dist: "exponential", rate: 1, size: 5 } },
    event: "x[1] > 9 or x[2] > 9",
    proposal: { method },
  }).estimates.probability;
  expect(warnings.map(({ code }) => code)).toContain("poor-fit");
});

it("fits by variance, with a parameter for each variable", () => {
  const { estimates, details } = probability({
    ...run,
    variables: { x: { dist: "exponential", rate: 1, size: 5 }, idle: variables.x },
    event: "sum(x) > 20",
    proposal: { method, family: "gamma", fit: "variance", classes: "variables" },
  });
  // A gamma tail, and the minimum of Q(5, 20 + 20α) / (1 − α²)^5, both from SciPy.
  const { value, stdError, verdict } = estimates.probability;
  expect(Math.abs(value! - 1.694474e-5)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.03 * value!);
  expect(verdict).toBe("ok");
  const [shared] = details.parameters!;
  expect(details.parameters).toEqual([...Array(5).fill(shared), 0, 0]);
  expect(shared).toBeCloseTo(0.7577, 2);
});

it.each([
  [{ classes: "one" }, /Only fit: variance/],
  [{ fit: "variance", parameter: 1 }, /not both/],
  [{ fit: "variance", classes: ["a"] }, /1 classes for 2 inputs/],
])("refuses %j", (fields, message) => {
  const proposal = { method, ...fields } as never;
  expect(() => probability({ ...run, event: "x[1] > 3", proposal })).toThrow(message);
});
