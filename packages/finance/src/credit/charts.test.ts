import type { Bars, Curve } from "@is/core";
import { expect, it } from "vitest";
import { credit } from "./problem.js";

it("charts a falling exceedance curve, and contributions that sum to the shortfall", () => {
  const portfolio = {
    sector: ["a", "a", "b", "b"],
    name: ["A", "B", "C", "D"],
    pd: [0.01, 0.02, 0.03, 0.02],
    exposure: [10, 500, 30, 70],
    lgd: [1, 1, 1, 1],
  };
  const input = { portfolio, assetCorrelation: 0.2, sectorCorrelation: 0.5, levels: [0.9, 0.999] };
  const result = credit({ ...input, samples: 5000, seed: 1 });
  const charts = result.charts?.() ?? [];
  expect(JSON.parse(JSON.stringify(charts))).toEqual(charts);
  const { y } = charts[0].layers[0] as Curve;
  expect(y.length).toBeGreaterThan(10);
  expect(y[0]).toBeGreaterThan(10 * y[y.length - 1]);
  const { names, values } = charts[1].layers[0] as Bars;
  expect(names[0]).toBe("B");
  expect(values.reduce((a, b) => a + b)).toBeCloseTo(result.estimates["es@0.999"].value ?? NaN, 6);
});
