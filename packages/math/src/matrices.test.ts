import fc from "fast-check";
import { expect, it } from "vitest";
import { cholesky, solvePositiveDefinite, spectrum } from "./matrices.js";
import { createRng } from "./random/rng.js";
import { dot } from "./vectors.js";

const squareOf = (size: number, entry: (j: number, k: number) => number): number[][] =>
  Array.from({ length: size }, (_, j) => Array.from({ length: size }, (__, k) => entry(j, k)));

it("factors Brownian motion's covariance into its increments", () => {
  const covariance = squareOf(5, (j, k) => 1 + Math.min(j, k));
  expect(cholesky(covariance)).toEqual(squareOf(5, (j, k) => Number(k <= j)));
});

it.each([1, -2, NaN, Infinity])("stops at the row that a correlation of %d spoils", (r) => {
  const matrix = squareOf(4, (j, k) => (j === k ? 1 : j * k === 2 ? r : 0));
  expect(cholesky(matrix)).toHaveLength(2);
  expect(solvePositiveDefinite(matrix, [1, 1, 1, 1])).toBeUndefined();
});

it("solves any positive definite system", () => {
  const property = fc.property(fc.integer({ min: 1, max: 12 }), fc.nat(), (size, seed) => {
    const rng = createRng(seed);
    const rows = squareOf(size, () => rng.normal());
    const matrix = squareOf(size, (j, k) => dot(rows[j], rows[k]) + Number(j === k));
    const x = rows.map(() => rng.normal());
    const b = matrix.map((row) => dot(row, x));
    expect(solvePositiveDefinite(matrix, b)).toEqual(x.map((value) => expect.closeTo(value, 11)));
  });
  fc.assert(property, { seed: 1 });
});

it("gives the second difference's eigenvalues, rising, with their sine waves", () => {
  const pairs = spectrum(squareOf(6, (j, k) => [2, -1][Math.abs(j - k)] ?? 0));
  expect(pairs).toHaveLength(6);
  pairs.forEach(({ value, vector }, k) => {
    const angle = ((k + 1) * Math.PI) / 7;
    const wave = vector.map((_, j) => Math.sqrt(2 / 7) * Math.sin((j + 1) * angle));
    expect(value).toBeCloseTo(2 - 2 * Math.cos(angle), 13);
    expect(Math.abs(dot(vector, wave))).toBeCloseTo(1, 13);
  });
});
