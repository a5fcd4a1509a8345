import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { expectation } from "../index.js";

const file = new URL("../../../../examples/loss-quantiles.yaml", import.meta.url);
const { problem: _, ...example } = parse(readFileSync(file, "utf8"));
const run = (changes = {}) => expectation({ ...example, ...changes, samples: 40_000, seed: 1 });

it("reaches the far quantile of examples/loss-quantiles.yaml", () => {
  const { estimates } = run();
  // Closed forms of the standard lognormal.
  const exact = {
    "loss.sd": 2.161197,
    "loss.quantile@0.99": 10.240474,
    "loss.quantile@0.999999": 115.98076,
    "loss.tailMean@0.99": 15.22796,
    "loss.cdf@1": 0.5,
  };
  for (const [name, truth] of Object.entries(exact)) {
    const { value, stdError, verdict } = estimates[name];
    expect(verdict, name).toBe("ok");
    expect(Math.abs(value! - truth), name).toBeLessThan(4.5 * stdError!);
    expect(stdError, name).toBeLessThan(0.02 * truth);
  }
});

it.each([{ count: 5000 }, { scheme: "accept-reject" }])(
  "resamples the target by %o",
  (resample) => {
    const losses = Array.from(run({ resample }).tables!.resampled().loss as Float64Array);
    const share = losses.filter((loss) => loss <= 1).length / losses.length;
    expect(losses.length).toBeGreaterThanOrEqual(5000);
    expect(Math.abs(share - 0.5)).toBeLessThan(4 * Math.sqrt(0.25 / losses.length));
  },
);

it("refuses an unknown output, a percentage and a missing count", () => {
  expect(() => run({ summaries: { los: { sd: true } } })).toThrow(/no output "los".*loss/);
  expect(() => run({ summaries: { loss: { quantiles: [99] } } })).toThrow(/between 0 and 1/);
  expect(() => run({ resample: {} })).toThrow(/count/);
});

it("passes on to every summary what the mean shows to be wrong with the draws", () => {
  const { estimates } = expectation({
    variables: { x: { dist: "normal", mean: 0, sd: 1 } },
    outputs: { y: "max(x^2 - 20, 0)" },
    summaries: { y: { quantiles: [0.999999], tailMeans: [0.999999], cdf: [3], sd: true } },
    proposal: { method: "given", variables: { x: { dist: "normal", mean: -4.8, sd: 1 } } },
    samples: 20_000,
    seed: 1,
  });
  expect(Object.keys(estimates)).toHaveLength(5);
  for (const { verdict, warnings } of Object.values(estimates)) {
    expect(verdict).toBe("unreliable");
    expect(warnings.map(({ code }) => code)).toContain("second-opinion");
  }
});
