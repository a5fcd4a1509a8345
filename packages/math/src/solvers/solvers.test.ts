import fc from "fast-check";
import { expect, it } from "vitest";
import type { Vector } from "../vectors.js";
import { goldenSection } from "./golden-section.js";
import { maximise } from "./quasi-newton.js";
import { Bracket, findRoot } from "./root.js";

const SEEDED = { seed: 1, numRuns: 200 };
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

it("finds a logarithm to rounding, toward an infinite end", () => {
  const property = fc.property(between(1.5, 1e200), (y) => {
    const { at, found } = findRoot((x) => Math.exp(x) - y, [0, Infinity], { start: 1 });
    expect(found).toBe(true);
    expect(Math.abs(at / Math.log(y) - 1)).toBeLessThan(1e-15);
  });
  fc.assert(property, SEEDED);
});

it("brackets the point at which a test turns between neighbouring doubles", () => {
  const property = fc.property(between(1e-3, 9), (edge) => {
    const { low, high } = findRoot((x) => x >= edge, [0, 10]);
    expect(high).toBe(edge);
    expect(low).toBeLessThan(edge);
    expect(edge - low).toBeLessThanOrEqual(edge * Number.EPSILON);
  });
  fc.assert(property, SEEDED);
});

// Bisection would take 40 steps.
it.each([
  ["a smooth", (x: number) => x ** 3 - 2, Math.cbrt(2), 15],
  ["a sharply bent", (x: number) => Math.expm1(200 * (x - 1.3)), 1.3, 40],
])("closes quickly on the root of %s function", (_, rising, root, most) => {
  const tried: number[] = [];
  const { at } = findRoot((x) => (tried.push(x), rising(x)), [0, 4], { absolute: 4e-12 });
  expect(Math.abs(at - root)).toBeLessThan(4e-12);
  expect(tried.length).toBeLessThanOrEqual(most);
});

it("walks to the nearest of several roots, on either side", () => {
  const from = (start: number) => findRoot(Math.sin, [-50, 50], { start, stride: 0.25 }).at;
  expect(from(4)).toBeCloseTo(2 * Math.PI, 14);
  expect(from(-4)).toBeCloseTo(-2 * Math.PI, 14);
});

it("says when there is no root", () => {
  const walk = { start: 0, stride: 0.3 };
  expect(findRoot((x) => x - 5, [-1, 1], walk)).toMatchObject({ at: 1, found: false });
  expect(findRoot(() => -1, [0, Infinity], { start: 1 }).found).toBe(false);
  expect(findRoot(() => NaN, [0, 1]).found).toBe(false);
});

it("keeps Newton's method from diverging on the arctangent", () => {
  const bracket = new Bracket(-100, 100);
  let x = 10;
  for (let step = 0; step < 20 && Math.abs(x) > 1e-12; step++) {
    bracket.narrow(x, Math.atan(x));
    x = bracket.next(x - Math.atan(x) * (1 + x * x));
  }
  expect(Math.abs(x)).toBeLessThanOrEqual(1e-12);
});

it("finds a minimum by golden section, or the end nearest to it", () => {
  const property = fc.property(between(-3, 12), (centre) => {
    const found = goldenSection((x) => Math.abs(x - centre), [0, 10], 1e-9);
    expect(Math.abs(found - Math.min(10, Math.max(0, centre)))).toBeLessThanOrEqual(1e-9);
  });
  fc.assert(property, SEEDED);
});

function climb(heightAt: (point: Vector) => number, point: Vector, budget: number) {
  const search = maximise({ point, height: heightAt(point) }, budget);
  let evaluations = 0;
  let step = search.next();
  for (; !step.done; step = search.next(step.value.map(heightAt))) evaluations += step.value.length;
  return { ...step.value, evaluations };
}

const rosenbrock = ([x, y]: Vector): number => -((1 - x) ** 2) - 100 * (y - x * x) ** 2;

it("climbs Rosenbrock's ridge to its summit of 0", () => {
  const { height, converged } = climb(rosenbrock, [-1.2, 1], 1000);
  expect(converged).toBe(true);
  expect(height).toBeGreaterThan(-1e-3);
});

it("never climbs past its budget", () => {
  const property = fc.property(fc.integer({ min: 0, max: 80 }), (budget) => {
    const { evaluations, converged } = climb(rosenbrock, [-1.2, 1], budget);
    expect(evaluations).toBeLessThanOrEqual(budget);
    expect(converged).toBe(false);
  });
  fc.assert(property, SEEDED);
});
