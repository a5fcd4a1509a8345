import { createColumns, createRng, normalSurvival } from "@is/core";
import { sumOf } from "@is/math";
import { expect, test } from "vitest";
import { centredAt, spherical, type Mixture } from "./component.js";
import { logRatios } from "./density.js";
import { mixtureDraws } from "./draws.js";
import { learntDensity } from "../proposal.js";

const MIXTURE: Mixture = [
  spherical(0.2, 1.5),
  centredAt([1, 2, 0], 0.4, 0.5),
  { share: 0.397, steps: [{ coordinate: 2, cut: 2, above: 0.6 }] },
  // Too small for a whole draw in most blocks.
  centredAt([-5, 0, 0], 0.003, 0.3),
];

test.each(["independent", "stratified", "even"] as const)(
  "%s draws match the density",
  (spread) => {
    const [blocks, size] = [1000, 50];
    const draw = mixtureDraws(MIXTURE, 3, spread);
    const rng = createRng(spread);
    const points = createColumns(3, size);
    const regions: [(i: number) => boolean, number][] = [
      [() => true, 1],
      [(i) => points[2][i] > 2.2, normalSurvival(2.2)],
      [(i) => points[0][i] < -4.8, normalSurvival(4.8)],
    ];
    const means = createColumns(regions.length, blocks);
    for (let block = 0; block < blocks; block++) {
      draw(rng, points);
      const weights = logRatios(MIXTURE, points).map((logRatio) => Math.exp(-logRatio));
      regions.forEach(([holds, probability], k) => {
        means[k][block] = sumOf(weights.filter((_, i) => holds(i))) / size / probability;
      });
    }
    for (const column of means) {
      const error = Math.sqrt(sumOf(column.map((mean) => (mean - 1) ** 2))) / blocks;
      expect(Math.abs(sumOf(column) / blocks - 1)).toBeLessThan(4 * error);
      expect(error).toBeLessThan(0.2);
    }
  },
);

test("learntDensity gives the mixture's log density", () => {
  const components = [spherical(0.25), centredAt([3], 0.75, 0.5)];
  const sum = Float64Array.of(0, 0);
  const density = learntDensity({ dimension: 1, components, blockSize: null });
  density.addLogDensity([Float64Array.of(2, Infinity)], sum);
  expect(sum[0]).toBeCloseTo(Math.log((0.25 + 0.75 / 0.5) / Math.sqrt(2 * Math.PI)) - 2, 12);
  expect(sum[1]).toBe(-Infinity);
});
