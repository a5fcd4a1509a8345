import { expect, test } from "vitest";
import * as is from "../index.js";

const gamma = (shape: number, rate = 1) => is.gamma({ shape, rate });
const standard = is.normal({ mean: 0, sd: 1 });
const run = (target, proposal) =>
  is.estimate({ target, proposal, events: { above: () => true }, samples: 100, seed: 1 });
const linked = (marginal) =>
  is.gaussianCopula(
    [standard, marginal],
    [
      [1, 0.5],
      [0.5, 1],
    ],
  );
const REFUSAL = /too close to .* for a computer's numbers/;

test.each([
  ["underflow to 0", gamma(0.001), gamma(0.002)],
  ["rounding to 1", is.beta({ alpha: 2, beta: 0.1 }), is.beta({ alpha: 2, beta: 0.2 })],
  ["overflow", is.studentT({ df: 0.002 }), is.studentT({ df: 0.001 })],
  ["a mixture", gamma(0.001), is.defensive(gamma(0.002), gamma(0.001))],
  ["a product", is.product([standard, gamma(0.001)]), is.product([standard, gamma(0.002)])],
  ["a copula", linked(gamma(0.001)), linked(gamma(0.002))],
])("weights that misplace collapsed draws are refused: %s", (_, target, proposal) => {
  expect(() => run(target, proposal)).toThrow(REFUSAL);
});

test("so are such scenarios, derivatives and pools", () => {
  const [target, other] = [gamma(0.001), gamma(0.002)];
  const outputs = [{ name: "x" }];
  const base = is.importanceSampler({ target, proposal: target, outputs, evaluate() {} });
  const scenarios = [{ name: "other", target: other }];
  expect(() => is.withScenarios(base, { target, scenarios })).toThrow(REFUSAL);
  expect(() => is.scoreFunction({ family: gamma, value: 0.001 })).toThrow(REFUSAL);
  const distributions = { target, other };
  expect(() => is.polysample({ distributions, outputs: { x: (x) => x } })).toThrow(REFUSAL);
});

test("a change that keeps the shape at that end is right, and is allowed", () => {
  const target = gamma(0.001);
  const { value, stdError } = is.estimate({
    target,
    proposal: gamma(0.001, 0.2),
    events: { tiny: (x) => x < 1e-100 },
    estimator: "integration",
    samples: 20_000,
    seed: 1,
  }).estimates.tiny;
  expect(stdError).toBeLessThan(0.004);
  // P(X < x) = x^shape / Γ(shape + 1) for so small an x, and Γ(1.001) = 0.9994237725.
  expect(Math.abs(value - 10 ** -0.1 / 0.9994237725)).toBeLessThan(4 * stdError);
  expect(() => is.scoreFunction({ family: (rate) => gamma(0.001, rate), value: 1 })).not.toThrow();
  expect(() => run(gamma(0.05), gamma(0.5))).not.toThrow();
  expect(() => run(is.beta({ alpha: 2, beta: 2 }), is.beta({ alpha: 2, beta: 0.1 }))).not.toThrow();
});
