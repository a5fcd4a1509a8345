import type { Bars, Curve } from "@is/core";
import { expect, it } from "vitest";
import { bitError, fuelInventory, structure } from "./index.js";

it("charts the error rate beside its closed form", () => {
  const [chart] =
    bitError({ modulation: "bpsk", ebN0Db: [4, 10], samples: 8000, seed: 1 }).charts?.() ?? [];
  const [exact, estimated] = chart.layers as Curve[];
  expect(estimated.x).toEqual([4, 10]);
  // Q(√20).
  expect(exact.y[1] / 3.8721e-6).toBeCloseTo(1, 3);
  expect(Math.abs(estimated.y[1] / exact.y[1] - 1)).toBeLessThan(0.2);
});

it("charts a structure's failure region over all its modes", () => {
  const unit = { dist: "normal", mean: 0, sd: 1 } as const;
  const input = { variables: { x: unit, y: unit }, modes: { far: "y > 4", near: "x > 3" } };
  const charts = structure({ ...input, samples: 10_000, seed: 1 }).charts?.() ?? [];
  const [region, modes] = charts.slice(-2);
  const [outside, inside] = (region.layers as Curve[]).map((dots) => {
    const [x, y] = region.x.label === "x" ? [dots.x, dots.y] : [dots.y, dots.x];
    return new Set(x.map((value, i) => value > 3 || y[i] > 4));
  });
  expect([outside, inside]).toEqual([new Set([false]), new Set([true])]);
  expect((modes.layers[0] as Bars).names).toEqual(["near", "far"]);
});

it("charts the fuel cost curve", () => {
  const result = fuelInventory({ samples: 1000, seed: 1 });
  const [chart] = result.charts?.() ?? [];
  expect(JSON.parse(JSON.stringify(chart))).toEqual(chart);
  expect((chart.layers[0] as Curve).y).toContain(result.estimates.totalCost.value);
});
