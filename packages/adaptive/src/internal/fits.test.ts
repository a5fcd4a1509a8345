import { expect, it } from "vitest";
import { fitInternal, fitInternalByVariance } from "./fits.js";

// A trial study with no noise: midpoints of an even grid, weighted by the normal density.
const midpoints = (from: number, step: number, length: number) =>
  Float64Array.from({ length }, (_, i) => from + (i + 0.5) * step);
const density = (z: number): number => Math.exp((-z * z) / 2);
const tail = midpoints(2, 0.005, 1000);

// Each true value minimises (6.104), in closed form or by quadrature, with SciPy.
it.each([
  ["normal", 2.21593],
  ["logistic", 4.32107],
] as const)("finds the %s shift of least variance for P(Z > 2)", (family, best) => {
  const [{ parameter }] = fitInternalByVariance([{ family }], [tail], tail.map(density));
  expect(parameter).toBeCloseTo(best, 3);
});

it("differs from the fit of least cross-entropy, which is the tail's mean", () => {
  expect(fitInternal({ family: "normal" }, tail, tail.map(density)).parameter).toBeCloseTo(
    2.3732,
    3,
  );
});

it("fits inputs together, and gives a class one parameter", () => {
  // The grid covers x + y/2 > 2, along that direction and across it.
  const norm = Math.hypot(1, 0.5);
  const points = [...midpoints(2 / norm, 0.05, 80)].flatMap((along) =>
    [...midpoints(-6, 0.5, 24)].map((across) => [along - across / 2, along / 2 + across]),
  );
  const scores = [0, 1].map((j) => Float64Array.from(points, (point) => point[j] / norm));
  const importance = scores[0].map((x, i) => density(x) * density(scores[1][i]));
  const fit = (classes) =>
    fitInternalByVariance(
      classes.map((name) => ({ family: "normal", class: name })),
      scores,
      importance,
    ).map(({ parameter }) => parameter);
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 2));
  expect(fit([undefined, undefined])).toEqual(near([1.80991, 0.90496]));
  expect(fit(["both", "both"])).toEqual(near([1.24562, 1.24562]));
});

it("leaves inputs alone if nothing mattered, and refuses a class of two families", () => {
  const nothing = tail.map(() => 0);
  expect(fitInternalByVariance([{ family: "moy1" }], [tail], nothing)).toEqual([
    { family: "moy1", parameter: 0 },
  ]);
  const mixed = (["moy1", "moy2"] as const).map((family) => ({ family, class: "a" }));
  expect(() => fitInternalByVariance(mixed, [tail, tail], tail)).toThrow(/mixes families/);
});
