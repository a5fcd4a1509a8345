import { normalQuantile } from "@is/math";
import { expect, test } from "vitest";
import { expectClose } from "../../test/numbers.js";
import { tallyOf } from "../../test/tallies.js";
import { estimateOutput } from "../index.js";
import resampled from "./fixtures/bca.json" with { type: "json" };

const points = Array.from({ length: 300 }, (_, i) => normalQuantile((i + 0.5) / 300) - 0.4);
const logWeights = points.map((x) => 0.4 * x + 0.08);
const outputs = points.map((x) => Math.exp(x / 2));
const bca = (tally, estimator) => estimateOutput(tally, 0, { estimator, interval: "bca" });

test.each(Object.entries(resampled))(
  "the BCa interval of %s agrees with SciPy's resampling, where t does not",
  (estimator, ends) => {
    const tally = tallyOf(logWeights, [outputs]);
    const { interval, stdError } = bca(tally, estimator);
    const symmetric = estimateOutput(tally, 0, { estimator, interval: "t" }).interval!;
    for (const end of [0, 1]) {
      // The two agree to second order: the next term is about the square of the skewness.
      expectClose(interval![end], ends[end], 0, 0.07 * stdError!);
      expect(Math.abs(symmetric[end] - ends[end])).toBeGreaterThan(0.14 * stdError!);
    }
  },
);

test("the BCa interval mirrors with the output, and ignores the scale of unnormalised weights", () => {
  const [low, high] = bca(tallyOf(logWeights, [outputs]), "ratio").interval!;
  const mirrored = tallyOf(
    logWeights.map((log) => log - 2000),
    [outputs.map((value) => -value)],
    { normalization: "unnormalized" },
  );
  const { interval } = bca(mirrored, "auto");
  expectClose(interval![0], -high, 1e-10);
  expectClose(interval![1], -low, 1e-10);
});

test("under one dominant weight, a ratio's BCa interval stays among the outputs", () => {
  const { value, interval } = bca(tallyOf([0, 0, 0, 0, 0, 3], [[1, 2, 1, 3, 2, 9]]), "ratio");
  expect(interval![0]).toBe(1);
  expect(interval![1]).toBeGreaterThan(value!);
  expect(interval![1]).toBeLessThanOrEqual(9);
});
