import { InputError, type Estimate } from "@is/core";
import { describe, expect, it } from "vitest";
import { shielding } from "../problem.js";
import type { HalfSpaceInput } from "./steps.js";
import { chooseTilt } from "./tilt.js";

const run = (input: HalfSpaceInput, samples = 10_000): Estimate =>
  shielding({ ...input, samples, seed: 1 }).estimates.probability;

function expectNear(estimate: Estimate, log10: number, mostError: number): void {
  expect(estimate.verdict).toBe("ok");
  expect(estimate.relativeError).toBeLessThan(mostError);
  expect(Math.abs(estimate.log10! - log10) * Math.LN10).toBeLessThan(4 * estimate.relativeError!);
}

describe("the half-infinite shield", () => {
  it("solves for the tilt, as SciPy's brentq does", () => {
    expect(chooseTilt(0.5, 300).b).toBeCloseTo(0.9575040241, 9);
    expect(chooseTilt(0.1, 50).b).toBeCloseTo(0.5254295127, 9);
  });

  // The true values are from the Wiener–Hopf solution, by quadrature.
  it.each([
    ["W", 0.025],
    ["omega1", 0.01],
    ["omega2", 0.006],
  ] as const)("is right with the weight %s", (weight, mostError) => {
    expectNear(run({ absorption: 0.5, depth: 5, weight }), Math.log10(2.307992e-3), mostError);
    expectNear(run({ absorption: 0.1, depth: 50, weight }), Math.log10(2.591427e-12), mostError);
  });

  it.each([3000, 1e6])("keeps the logarithm at depth %d", (depth) => {
    const log10 = -1248.16422034 - (0.95750402407727 * (depth - 3000)) / Math.LN10;
    expectNear(run({ absorption: 0.5, depth }, 4000), log10, 0.01);
  });

  it("counts the rare collisions near the surface of a strong absorber", () => {
    // By discrete ordinates: see cases/truths.py.
    expectNear(run({ absorption: 0.9, depth: 300 }, 20_000), Math.log10(1.791775e-133), 0.012);
  });

  it("gives E₂(depth)/2 when every collision absorbs", () => {
    expectNear(run({ absorption: 1, depth: 5 }), Math.log10(4.982345e-4), 0.02);
  });

  it.each([1e-12, 1e-4, 0.3, 0.9, 0.999999, 1])(
    "gives 1/(1 + √p) at the surface, for p = %d",
    (absorption) => {
      const root = Math.sqrt(absorption);
      expectNear(run({ absorption, depth: 0 }), -Math.log10(1 + root), 0.02 * root);
    },
  );

  it("follows Milne's extrapolation length, 0.7104, when little is absorbed", () => {
    const log10 = (-Math.sqrt(3e-10) * 60.7104) / Math.LN10;
    expectNear(run({ absorption: 1e-10, depth: 60 }, 500), log10, 1e-6);
  });

  it("agrees with the physical process", () => {
    const plain = run({ absorption: 0.5, depth: 5, method: "plain" }, 400_000);
    expectNear(plain, Math.log10(2.307992e-3), 0.04);
  });

  it.each<Partial<HalfSpaceInput>>([
    { absorption: 0 },
    { absorption: 1.5 },
    { depth: -1 },
    { method: "plain", weight: "W" },
    { method: "plain", absorption: 1e-9 },
    { weight: "W", innerSamples: 3 },
  ])("refuses %j", (fault) => {
    expect(() => run({ absorption: 0.5, depth: 5, ...fault })).toThrow(InputError);
  });

  it("gives way to a slab when there are layers, and refuses a mix of the two", () => {
    const layers = [{ thickness: 1, crossSection: 1, absorption: 0.5 }];
    expect(shielding({ layers, samples: 1000, seed: 1 }).estimates).toHaveProperty("transmission");
    expect(() => shielding({ layers, depth: 5 })).toThrow(/half-infinite/);
    expect(() => shielding({ absorption: 0.5, depth: 5, roulette: true })).toThrow(/slab/);
  });
});
