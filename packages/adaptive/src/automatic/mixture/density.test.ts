import { createColumns, createRng, normalCdf, normalSurvival } from "@is/core";
import { dot, pointAt, sumOf, type Vector } from "@is/math";
import fc from "fast-check";
import { expect, test } from "vitest";
import { quantileOf } from "../../columns.js";
import { withTotalShare } from "../../population/mixture.js";
import { extendAxes, type Gaussian } from "./component.js";
import { logRatios, mixtureParts } from "./density.js";
import { drawFrom } from "./draws.js";
import { across } from "./vectors.js";

function randomNormal(seed: number, dimension: number): Gaussian {
  const rng = createRng(seed);
  const axes: Vector[] = [];
  for (let k = seed % 4; k > 0; k--)
    extendAxes(
      axes,
      Array.from({ length: dimension }, () => (rng.uniform() < 0.3 ? 0 : rng.uniform() - 0.5)),
    );
  const some = (least: number, width: number) => axes.map(() => least + width * rng.uniform());
  return {
    share: rng.uniform(),
    axes,
    centres: some(-4, 8),
    scales: some(0.05, 2),
    rest: 0.9 + 0.3 * rng.uniform(),
  };
}

function ratioAt({ share, axes, centres, scales, rest }: Gaussian, x: Vector): number {
  const others = across(x, axes);
  const along = axes.map(
    (axis, k) => ((dot(axis, x) - centres[k]) / scales[k]) ** 2 / 2 + Math.log(scales[k]),
  );
  const off = dot(others, others) / rest ** 2 / 2 + (x.length - axes.length) * Math.log(rest);
  return share * Math.exp(dot(x, x) / 2 - sumOf(along) - off);
}

test("the kernel agrees with the formula, in pieces and beside other kinds of component", () => {
  const sizes = fc.constantFrom(1, 7, 8, 9, 300, 1100);
  const seeds = fc.array(fc.nat(1000), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(1, 2, 5, 60), sizes, seeds, (dimension, size, picks) => {
      const normals = picks.map((seed) => randomNormal(seed, dimension));
      const stepped = { share: 0.2, steps: [{ coordinate: 0, cut: 1, above: 0.5 }] };
      const points = createColumns(dimension, size);
      for (const column of points) createRng(column.byteOffset).fillNormal(column);
      const { logRatio, parts, sum } = mixtureParts([stepped, ...normals], points);
      for (let i = size - 1; i >= 0; i -= 37) {
        const x = pointAt(points, i);
        const step = 0.1 / (x[0] > 1 ? normalSurvival(1) : normalCdf(1));
        const each = [step, ...normals.map((normal) => ratioAt(normal, x))];
        expect(logRatio[i]).toBeCloseTo(Math.log(sumOf(each)), 10);
        each.forEach((part, k) => expect(parts[k][i] / sum[i]).toBeCloseTo(part / sumOf(each), 10));
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("draws that span several pieces keep to their own component", () => {
  const [dimension, size] = [3000, 501];
  const axis = Array.from({ length: dimension }, () => dimension ** -0.5);
  const at = (centre: number) => ({
    share: 1,
    axes: [axis],
    centres: [centre],
    scales: [1e-6],
    rest: 1,
  });
  const mixture = withTotalShare([at(-5), at(2), at(9)]);
  const points = drawFrom(createRng(1), mixture, dimension, size);
  for (let i = 0; i < size; i++)
    expect(dot(axis, pointAt(points, i))).toBeCloseTo([-5, 2, 9][Math.floor(i / 167)], 4);
  expect(logRatios(mixture, points).every(Number.isFinite)).toBe(true);
});

test("quantileOf picks what sorting would", () => {
  const values = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 40 });
  fc.assert(
    fc.property(values, fc.constantFrom(0, 0.05, 0.2, 0.5, 1), (numbers, p) => {
      const column = Float64Array.from(numbers);
      expect(quantileOf(column, p)).toBe(column.toSorted()[Math.floor(p * (column.length - 1))]);
    }),
    { seed: 1 },
  );
});
