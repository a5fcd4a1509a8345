import { expect, test } from "vitest";
import * as is from "../index.js";
import { tallyAbout } from "./about.js";

const target = is.normal({ mean: 0, sd: 1 });
const base = is.importanceSampler({
  target,
  proposal: is.defensive(is.normal({ mean: 1, sd: 1 }), target, 0.5),
  outputs: [{ name: "x" }],
  evaluate: ([x], [out]) => out.set(x),
});
const run = (sampler) => is.simulate({ ...sampler, keepDraws: true }, { samples: 2000, seed: 1 });
const scenarios = [{ name: "far", target: is.normal({ mean: -2, sd: 1 }) }];

test("the bound on the first weights is not lent to another column", () => {
  const tally = run(is.withScenarios(base, { target, scenarios }));
  expect(tallyAbout(tally, 0, 1).layout.maxWeight).toBe(2);
  expect(tallyAbout(tally, 1, 1).layout.maxWeight).toBeUndefined();
});

test("a summary of a scenario is judged as a scenario", () => {
  const tally = run(is.withScenarios(base, { target, scenarios }));
  const { warnings } = is.weightedCdf(tally, "x@far", -2.5);
  expect(warnings.map(({ code }) => code)).toContain("far-target");
});

test("outputs for internal use get no estimate", () => {
  const tally = run(is.withCandidates(base, { target, candidates: [{ name: "own" }] }));
  expect(Object.keys(is.estimateAll(tally))).toEqual(["x"]);
});

test("the corrected ratio does not report the bias that it removed", () => {
  const tally = run(base);
  const biasOf = (estimator) => is.estimateOutput(tally, "x", { estimator, bias: true }).bias;
  expect(biasOf("ratio")).not.toBe(0);
  expect(biasOf("corrected-ratio")).toBe(0);
});

test("resampling refuses a log weight that is no number", () => {
  expect(() => is.resample(is.createRng(1), [0, null], 2)).toThrow("A log weight is null");
});
