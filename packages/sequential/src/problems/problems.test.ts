import { readFileSync } from "node:fs";
import { parseInput, solve, type Estimate } from "@is/core";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { sequential } from "./plugin.js";
import { FILTER_TEMPLATE, SPLITTING_TEMPLATE } from "./templates.js";

function run(text: string, changes: object, samples: number) {
  const { problem: name, ...input } = { ...parse(text), ...changes };
  const problem = sequential.problems.find((known) => known.name === name)!;
  return solve(problem, parseInput(problem.schema, input), { samples, seed: 1 }).estimates;
}

function expectNear({ value, stdError, verdict }: Estimate, truth: number, mostError: number) {
  expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(mostError);
  expect(verdict).toBe("ok");
}

/** The Kalman filter of the template's model. */
function kalman(ys: number[]) {
  let [mean, variance, logLikelihood] = [0, 1, 0];
  for (const y of ys) {
    [mean, variance] = [0.9 * mean, 0.81 * variance + 0.25];
    const spread = variance + 1;
    logLikelihood -= ((y - mean) ** 2 / spread + Math.log(2 * Math.PI * spread)) / 2;
    [mean, variance] = [mean + (variance / spread) * (y - mean), variance / spread];
  }
  return { mean, variance, logLikelihood };
}

it.each([
  {},
  { resampling: "multinomial", resampleBelow: 1 },
  { resampling: "residual" },
  { resampling: "stratified", shift: { w: "0.4 * (y - 0.9 * x)" } },
  { resampleBelow: 0 },
])("the filter agrees with Kalman's under %j", (changes) => {
  const exact = kalman(parse(FILTER_TEMPLATE).data.y);
  const fields = { particles: 200, outputs: { square: "x^2" }, ...changes };
  const estimates = run(FILTER_TEMPLATE, fields, 300);
  expectNear(estimates.logLikelihood, exact.logLikelihood, 0.015);
  expectNear(estimates["mean@x"], exact.mean, 0.006);
  expectNear(estimates["mean@square"], exact.mean ** 2 + exact.variance, 0.02);
});

it("keeps a likelihood that is too small for a double", () => {
  const y = Array.from({ length: 40 }, (_, t) => Math.sin(t));
  const logLikelihood = "-(y - x)^2 / 2 - log(2 * pi) / 2 - 100";
  const estimates = run(FILTER_TEMPLATE, { data: { y }, logLikelihood, particles: 200 }, 150);
  expectNear(estimates.logLikelihood, kalman(y).logLikelihood - 4000, 0.04);
});

it("does not trust a filter that an outlier has collapsed", () => {
  const estimates = run(FILTER_TEMPLATE, { data: { y: [0, 25, 0] }, particles: 100 }, 200);
  for (const { verdict } of Object.values(estimates)) expect(verdict).toBe("unreliable");
  for (const { warnings } of Object.values(estimates))
    expect(warnings).toContainEqual(expect.objectContaining({ code: "collapse", scope: "run" }));
});

it.each([
  {},
  { logImportance: "(queue - 1) * log(7 / 3)" },
  { shift: { arrival: 1.05 }, logImportance: "(queue - 1) * log(7 / 3)" },
])("splitting gives the gambler's ruin under %j", (changes) => {
  const exact = (7 / 3 - 1) / ((7 / 3) ** 30 - 1);
  expectNear(run(SPLITTING_TEMPLATE, changes, 25_000).probability, exact, 0.1 * exact);
});

it("counts a hit on the last step of the horizon", () => {
  const changes = { threshold: 7, horizon: 6, stop: undefined };
  expectNear(run(SPLITTING_TEMPLATE, changes, 15_000).probability, 0.3 ** 6, 1e-4);
});

it("does not call an impossible event certain to be 0", () => {
  expect(run(SPLITTING_TEMPLATE, { horizon: 5 }, 3000).probability.verdict).toBe("unreliable");
});

it.each(["particle-filter", "queue-overflow"])("examples/%s.yaml is a template's model", (name) => {
  const text = readFileSync(new URL(`../../../../examples/${name}.yaml`, import.meta.url), "utf8");
  expect([parse(FILTER_TEMPLATE), parse(SPLITTING_TEMPLATE)]).toContainEqual(parse(text));
});

it.each([
  [{ level: "queue + arrival" }, /reads the noise/],
  [{ transition: { queu: "1" } }, /neither initial nor start/],
  [{ stop: undefined }, /Give a horizon/],
  [{ stop: "queue" }, /must be a condition/],
  [{ level: "sqrt(queue - 2)" }, /NaN/],
  [{ window: { lower: 3 } }, /lower ≤ survival/],
])("refuses %j", (changes, message) => {
  expect(() => run(SPLITTING_TEMPLATE, changes, 1000)).toThrow(message);
});

it("follows the Kalman filter at every step, and leaves the last estimates as they were", () => {
  const { y } = parse(FILTER_TEMPLATE).data;
  const estimates = run(FILTER_TEMPLATE, { particles: 100, everyStep: true }, 100);
  for (let t = 1; t <= y.length; t++) {
    const { mean, logLikelihood } = kalman(y.slice(0, t));
    expectNear(estimates[`mean@x@t=${t}`], mean, 0.015);
    expectNear(estimates[`logLikelihood@t=${t}`], logLikelihood, 0.03);
  }
  expect(estimates).toMatchObject(run(FILTER_TEMPLATE, { particles: 100 }, 100));
});
