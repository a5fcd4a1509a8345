import { normalQuantile, type Curve, type Histogram } from "@is/core";
import { expect, it } from "vitest";
import { loo, posterior } from "./index.js";

it("charts a normal posterior's marginal", () => {
  const { charts } = posterior({
    parameters: { mu: { dist: "normal", mean: 0, sd: 1 } },
    data: { y: [1, 2, 3] },
    logLikelihood: "-(y - mu)^2 / 2",
    samples: 10_000,
    seed: 1,
  });
  const [histogram, ...ends] = charts?.()[0].layers ?? [];
  const { edges, heights } = histogram as Histogram;
  const width = edges[1] - edges[0];
  // The posterior is N(1.5, 0.5²).
  expect(heights.reduce((sum, h, k) => sum + h * width * (edges[k] + width / 2), 0)).toBeCloseTo(
    1.5,
    1,
  );
  expect(ends).toMatchObject([{ at: expect.closeTo(0.52, 1) }, { at: expect.closeTo(2.48, 1) }]);
});

it("charts Pareto k, with an outlier above the threshold", () => {
  const mu = Float64Array.from({ length: 1000 }, (_, s) => 0.5 * normalQuantile((s + 0.5) / 1000));
  const logLikelihood = [0.2, 12].map((y) => mu.map((m) => -((y - m) ** 2) / 2));
  const [points, rule] = loo({ draws: { logLikelihood } }).charts?.()[0].layers ?? [];
  expect(rule).toMatchObject({ axis: "y", at: expect.closeTo(2 / 3, 9) });
  expect((points as Curve).y.map((k) => k > 2 / 3)).toEqual([false, true]);
});
