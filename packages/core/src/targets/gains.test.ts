import { expect, test } from "vitest";
import { expectClose } from "../../test/numbers.js";
import { defensive, importanceSampler, normal, simulate, uniform } from "../index.js";
import known from "./fixtures/gains.json" with { type: "json" };
import { estimateEfficiency, withCandidates } from "./index.js";

const at = (mean: number) => normal({ mean, sd: 1 });
const target = at(0);
const candidates = [
  ...[0, 0.3, 2, 40].map((mean) => ({ name: String(mean), proposal: at(mean) })),
  { name: "tail only", proposal: uniform({ min: 2, max: 60 }) },
];

function run(edge: number, samples: number, seed: number) {
  const sampler = importanceSampler({
    target,
    proposal: defensive(at(edge), target, 0.5),
    outputs: [{ name: "tail" }, { name: "body" }, { name: "level" }],
    evaluate([x], [tail, body, level]) {
      for (let i = 0; i < x.length; i++) {
        tail[i] = Number(x[i] > edge);
        body[i] = 1 - tail[i];
        level[i] = 1e6 + Math.exp(x[i] / 2);
      }
    },
  });
  return simulate(withCandidates(sampler, { target, candidates }), { samples, seed });
}

const tally = run(2, 10_000, 1);
const rate = (draws, { output, mean, ...rest }) =>
  estimateEfficiency(draws, output, { name: String(mean), uncovered: 0, ...rest });

test.each(known)("the gain of $estimator for $output at $mean agrees with quadrature", (row) => {
  const { value, stdError } = rate(tally, row);
  expectClose(value!, row.gain, 0, 4.5 * stdError!);
  expect(stdError).toBeLessThan(0.12 * row.gain);
});

test("the errors of those gains match their spread over runs", { tags: "sweep" }, () => {
  const runs = Array.from({ length: 100 }, (_, seed) => run(2, 4000, seed));
  for (const row of known) {
    const squares = runs.map((each) => {
      const { value, stdError } = rate(each, row);
      return ((value! - row.gain) / stdError!) ** 2;
    });
    // A mean of 100 squared normal scores has a standard deviation of 0.14.
    expectClose(squares.reduce((sum, square) => sum + square) / 100, 1, 0, 0.5);
  }
});

test.each(["ratio", "regression"])("under %s, the target itself gains nothing", (estimator) => {
  expectClose(rate(tally, { output: "level", mean: 0, estimator }).value!, 1, 1e-9);
});

test("an event below the least double and its complement have the same gain", () => {
  const far = run(40, 2000, 1);
  const [tail, body] = ["tail", "body"].map((output) =>
    rate(far, { output, mean: 40, defensive: 0.5, estimator: "ratio" }),
  );
  // With p = P(X > 40) = 10^−349.437, the variance is 2·exp(1600)·P(X > 80) − 2p², or 98.4p².
  expectClose(tail.log10!, 349.437 - Math.log10(98.4), 0, (4.5 * tail.relativeError!) / Math.LN10);
  expect(tail.relativeError).toBeLessThan(0.3);
  expectClose(body.log10!, tail.log10!, 1e-12);
});

test("a proposal that strays outside the target is rated for regression, with or without its `uncovered`", () => {
  const unit = uniform({ min: 0, max: 1 });
  const wide = {
    name: "wide",
    proposal: uniform({ min: 0, max: 2 }),
    estimator: "regression",
  } as const;
  const sampler = importanceSampler({
    target: unit,
    proposal: unit,
    outputs: [{ name: "x" }],
    evaluate: ([x], [out]) => out.set(x),
  });
  const draws = simulate(withCandidates(sampler, { target: unit, candidates: [wide] }), {
    samples: 1000,
    seed: 1,
  });
  // Half of its draws are wasted, and the rest are plain.
  for (const uncovered of [undefined, 0.5, 0])
    expectClose(estimateEfficiency(draws, "x", { ...wide, uncovered }).value!, 0.5, 1e-9);
});

test("a proposal that covers only the event suits integration alone", () => {
  const codes = (estimator) =>
    rate(tally, { output: "tail", mean: "tail only", estimator }).warnings.map(({ code }) => code);
  expect(codes("integration")).not.toContain("missed-support");
  expect(codes("ratio")).toEqual(["missed-support"]);
  expect(() => codes("regresion")).toThrow(/regression/);
});
