import { expect, it } from "vitest";
import { tallyOf } from "../../test/tallies.js";
import { estimateOutput } from "../index.js";

/** A certain event, under 100 weights that alternate between mean ± 0.9: its error is 0.09. */
function certain(mean: number) {
  const weights = Array.from({ length: 100 }, (_, i) => mean + (i % 2 ? 0.9 : -0.9));
  const outputs = [{ name: "p", range: [0, 1] as const }];
  const tally = tallyOf(weights.map(Math.log), [weights.map(() => 1)], { outputs });
  return estimateOutput(tally, "p", { estimator: "integration" });
}

it.each([
  [1.1, false],
  [1.25, false],
  [1.6, true],
])("keeps a probability of %d in its range and its interval", (mean, isFault) => {
  const { value, log10, stdError, interval, warnings } = certain(mean);
  expect([value, log10, interval![1]]).toEqual([1, 0, 1]);
  expect(stdError).toBeCloseTo(0.09, 2);
  expect(interval![0]).toBeCloseTo(1 - 1.96 * stdError!, 3);
  expect(warnings.some(({ code }) => code === "out-of-range")).toBe(isFault);
});

it("leaves a possible value alone", () => {
  expect(certain(0.95).value).toBeCloseTo(0.95, 12);
});
