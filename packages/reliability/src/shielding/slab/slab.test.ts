import { readFileSync } from "node:fs";
import { createRng, finish, simulate, type Estimate, type Summary } from "@is/core";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { planSlab } from "./pilot.js";
import { slabFields, type SlabInput } from "./plan.js";
import { slabSampler } from "./sampler.js";
import { summariseSlab } from "./summary.js";

const cases = z
  .array(
    z.object({
      name: z.string(),
      source: slabFields.source,
      layers: z.array(z.tuple([z.number(), z.number()])),
      truth: z.record(z.string(), z.number()),
    }),
  )
  .parse(JSON.parse(readFileSync(new URL("ordinates.json", import.meta.url), "utf8")));

const layersOf = (layers: [number, number][]): SlabInput["layers"] =>
  layers.map(([depth, absorption]) => ({ thickness: 2 * depth, crossSection: 0.5, absorption }));

function run(input: SlabInput, samples: number): Summary {
  const { plan } = finish(planSlab(input, { rng: createRng(2), samples }));
  return summariseSlab(plan, simulate(slabSampler(plan), { samples, seed: 1 }));
}

function expectNear({ value, stdError }: Estimate, truth: number, mostError: number): void {
  expect(Math.abs((value ?? NaN) - truth)).toBeLessThanOrEqual(4 * (stdError ?? NaN));
  expect((stdError ?? NaN) / truth).toBeLessThan(mostError);
}

describe("the layered slab", () => {
  for (const { name, layers, source, truth } of cases) {
    const isLong = layers.length > 3;
    test(
      `matches discrete ordinates: ${name}, ${source}`,
      { tags: isLong ? ["sweep"] : [] },
      () => {
        const { estimates } = run({ layers: layersOf(layers), source }, isLong ? 200_000 : 16_000);
        for (const [goal, value] of Object.entries(truth)) expectNear(estimates[goal], value, 0.1);
      },
    );
  }

  const settings = Array.from({ length: 16 }, (_, bits) => ({
    implicitCapture: (bits & 1) > 0,
    exponentialTransform: (bits & 2) > 0,
    splitting: (bits & 4) > 0,
    roulette: (bits & 8) > 0,
  }));

  // OpenMC issue 3916: splitting and roulette must not bias a deep tally.
  test.each(settings)("lets e^-10 through uncollided under %j", (setting) => {
    const layers = layersOf([[10, 1]]);
    const guided = setting.exponentialTransform || setting.splitting;
    const { estimates } = run({ layers, ...setting }, guided ? 40_000 : 1_000_000);
    expectNear(estimates.uncollided, Math.exp(-10), guided ? 0.1 : 0.7);
    expectNear(estimates.transmission, Math.exp(-10), guided ? 0.1 : 0.35);
  });

  test.each(settings)("is unbiased with scattering under %j", (setting) => {
    const [{ layers, truth }] = cases;
    const { estimates } = run({ layers: layersOf(layers), ...setting }, 16_000);
    const guided = setting.exponentialTransform || setting.splitting;
    for (const goal of guided ? Object.keys(truth) : ["reflection", "absorption"])
      expectNear(estimates[goal], truth[goal], 0.2);
  });

  test("reports a transmission below the range of a double", () => {
    const { estimates } = run({ layers: layersOf([[1000, 1]]) }, 8000);
    expect(estimates.transmission.log10).toBeCloseTo(-1000 / Math.LN10, 1);
    expect(estimates.reflection).toMatchObject({ value: 0, verdict: "ok" });
  });

  test.each([0, 2001])("refuses %d mean free paths", (depth) => {
    expect(() => run({ layers: layersOf([[depth, 0.5]]) }, 1000)).toThrow(/at most 2000/);
  });
});
