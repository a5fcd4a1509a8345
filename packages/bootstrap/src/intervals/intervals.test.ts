import { createRng, normalCdf, normalQuantile, type Estimate } from "@is/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bootstrapInterval } from "../library.js";
import boot from "./fixtures/boot.json" with { type: "json" };

const HOURS = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487];
const seed = 1;

/** The exact bootstrap distribution of the mean of whole numbers, by convolution. */
function exactQuantile(data: number[], level: number): number {
  let mass = [1];
  for (let pick = 0; pick < data.length; pick++) {
    const next = Array.from({ length: mass.length + Math.max(...data) }, () => 0);
    for (const [sum, p] of mass.entries()) for (const x of data) next[sum + x] += p / data.length;
    mass = next;
  }
  let below = 0;
  return mass.findIndex((p) => (below += p) >= level) / data.length;
}

function expectNear(estimate: Estimate, truth: number, mostError: number, truthError = 0): void {
  const error = Math.hypot(estimate.stdError ?? NaN, truthError);
  expect(Math.abs((estimate.value ?? NaN) - truth)).toBeLessThanOrEqual(4 * error);
  expect(estimate.stdError).toBeLessThan(mostError);
  expect(estimate.verdict).toBe("ok");
}

const codes = ({ warnings }: Estimate): string[] => warnings.map(({ code }) => code);
const total = (x: number[]): number => x.reduce((a, b) => a + b);
const weightedMean = (x: number[], w: Float64Array): number =>
  x.reduce((sum, value, i) => sum + value * w[i], 0) / x.length;

function skewed(rows: number): number[] {
  const values = new Float64Array(rows);
  createRng("data").fillExponential(values);
  return Array.from(values);
}

describe("the mean, against its exact bootstrap distribution", () => {
  const centred = HOURS.map((x) => x - total(HOURS) / 12);
  const squares = total(centred.map((x) => x ** 2));
  const a = total(centred.map((x) => x ** 3)) / (6 * squares ** 1.5);
  const z = normalQuantile(0.975);

  it.each([
    ["percentile", (score: number) => score],
    ["bc", (score: number) => score + 2 * a],
    ["bca", (score: number) => a + (a + score) / (1 - a * (a + score))],
  ] as const)("gives the %s interval", (method, adjust) => {
    const { lower, upper } = bootstrapInterval(HOURS, { method, seed }).estimates;
    expectNear(lower, exactQuantile(HOURS, normalCdf(adjust(-z))), 0.25);
    expectNear(upper, exactQuantile(HOURS, normalCdf(adjust(z))), 0.6);
    expect(upper.gain).toBeGreaterThan(5);
  });

  it("gives the standard interval, the standard error and no bias", () => {
    const { estimates } = bootstrapInterval(HOURS, { method: "standard", seed });
    const sd = Math.sqrt(squares) / 12;
    expectNear(estimates.standardError, sd, 0.25);
    expectNear(estimates.upper, total(HOURS) / 12 + z * sd, 0.5);
    expect(estimates.bias).toMatchObject({ value: 0, stdError: 0, incidental: true });
  });

  it("finds the variance's bias, which is −1/n of it", () => {
    const { bias, statistic } = bootstrapInterval(HOURS, { statistic: "variance", seed }).estimates;
    expectNear(bias, -(statistic.value ?? NaN) / 12, 40);
  });

  it.each([
    { method: "bca" },
    { method: "bca", biasConstant: "simulated" },
    { method: "corrected-standard", statistic: "sd" },
  ] as const)(
    "states errors that match the spread between seeds: %o",
    { tags: "sweep" },
    (options) => {
      const ends = Array.from(
        { length: 50 },
        (_, run) =>
          bootstrapInterval(skewed(20), { ...options, samples: 1500, seed: run }).estimates.upper,
      );
      const values = ends.map(({ value }) => value ?? NaN);
      const spread = Math.sqrt(total(values.map((x) => (x - total(values) / 50) ** 2)) / 49);
      const stated = total(ends.map(({ stdError }) => stdError ?? NaN)) / 50;
      // The spread of 50 runs is itself known to 10%.
      expect(Math.abs(Math.log(stated / spread))).toBeLessThan(0.35);
    },
  );

  it("stops at a precision, even when an end is near 0", () => {
    const shifted = HOURS.map((x) => x - 57);
    const { details, estimates } = bootstrapInterval(shifted, { relativeError: 0.005, seed });
    expect(details.stopped).toBe("precision");
    expect(estimates.upper.relativeError).toBeLessThanOrEqual(0.005);
  });
});

describe("a correlation, against R's boot", () => {
  const data = { speed: boot.speed, dist: boot.dist };
  const options = { statistic: "correlation", seed } as const;
  // R's ends have errors of their own: about 4 standard errors / √resamples in the long tail.
  const theirs = (4 * boot.standardError) / Math.sqrt(boot.resamples);

  it("agrees on BCa", () => {
    const { estimates } = bootstrapInterval(data, { ...options, biasConstant: "simulated" });
    expectNear(estimates.lower, boot.bca[0], 0.008, theirs);
    expectNear(estimates.upper, boot.bca[1], 0.002, theirs);
  });

  it("agrees on the constants, the analytic z₀ to its order of 1/n", () => {
    const { details, estimates } = bootstrapInterval(data, options);
    expect(details.acceleration).toBeCloseTo(boot.acceleration, 4);
    expect(Math.abs(Number(details.biasConstant) - boot.biasConstant)).toBeLessThan(1 / 40);
    expectNear(estimates.bias, boot.bias, 0.001, theirs / 4);
    expectNear(estimates.standardError, boot.standardError, 0.002, theirs / 4);
  });

  it.each([
    ["percentile", boot.percentile],
    ["corrected-standard", boot.correctedStandard],
  ] as const)("agrees on %s", (method, [lower, upper]) => {
    const { estimates } = bootstrapInterval(data, { ...options, method });
    expectNear(estimates.lower, lower, 0.004, theirs);
    expectNear(estimates.upper, upper, 0.004, theirs);
  });
});

describe("the analytic bias constant", () => {
  it("is the same for a function as for the formula that it computes", () => {
    const run = { samples: 100, seed };
    const own = bootstrapInterval(HOURS, {
      statistic: (x, w) => Math.log(weightedMean(x, w)),
      ...run,
    });
    const formula = bootstrapInterval(HOURS, { statistic: { formula: "log(mean(x))" }, ...run });
    // z₀ is unchanged by a rising transformation, and for a mean it equals the acceleration.
    const { acceleration } = bootstrapInterval(HOURS, run).details;
    expect(own.details.biasConstant).toBeCloseTo(Number(acceleration), 3);
    expect(formula.details.biasConstant).toBeCloseTo(Number(acceleration), 3);
  });

  it("gives way to the simulated one at a trimmed mean's corner", () => {
    const { details, notes } = bootstrapInterval(HOURS, { statistic: "trimmed-mean", seed });
    expect(details.biasConstantSource).toBe("simulated");
    expect(notes?.join(" ")).toContain("no second derivative");
  });

  it.each(["trimmed-mean", "huber"] as const)("suits the %s of many rows", (statistic) => {
    const run = (biasConstant: "analytic" | "simulated"): number =>
      Number(
        bootstrapInterval(skewed(300), { statistic, biasConstant, samples: 8000, seed }).details
          .biasConstant,
      );
    // The simulated constant has a standard error of 0.02.
    expect(Math.abs(run("analytic") - run("simulated"))).toBeLessThan(0.07);
  });
});

describe("awkward data", () => {
  it.each(["bca", "percentile", "standard", "tilting"] as const)(
    "flags equal values under %s",
    (method) => {
      const data = Array.from({ length: 35 }, () => 0.1);
      const { estimates } = bootstrapInterval(data, { method, samples: 500, seed });
      for (const end of [estimates.lower, estimates.upper]) {
        expect(end.value).toBeCloseTo(0.1, 15);
        expect(end.verdict).not.toBe("ok");
      }
    },
  );

  it("names the fallback for a median among ties", () => {
    const data = [1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3];
    const { estimates, notes } = bootstrapInterval(data, { statistic: "median", seed });
    expect([estimates.lower.value, estimates.upper.value]).toEqual([1, 2]);
    expect(notes?.join(" ")).toMatch(/not smooth, so the bias constant falls back/);
  });

  it("gives BCa with more rows than resamples", () => {
    const { estimates } = bootstrapInterval(skewed(7000), { samples: 999, seed });
    const mean = estimates.statistic.value ?? NaN;
    expectNear(estimates.lower, mean - 1.96 / Math.sqrt(7000), 0.001, 0.0004);
  });

  it("counts undefined resamples", () => {
    const data = { x: [1, 1, 1, 2, 3], y: [2, 1, 4, 3, 7] };
    const { estimates, details, notes } = bootstrapInterval(data, {
      statistic: "correlation",
      method: "standard",
      samples: 10_000,
      seed,
    });
    const expected = 10_000 * (0.6 ** 5 + 2 * 0.2 ** 5);
    expect(Math.abs(Number(details.undefinedResamples) - expected)).toBeLessThan(
      4 * Math.sqrt(expected),
    );
    expect(codes(estimates.lower)).toContain("undefined-resamples");
    expect(notes?.join(" ")).toContain("were undefined");
  });

  it("refuses what it cannot use", () => {
    expect(() => bootstrapInterval([1])).toThrow(/two rows/);
    expect(() => bootstrapInterval([1, NaN, 3])).toThrow(/row 2/);
    expect(() => bootstrapInterval(HOURS, { level: 95 })).toThrow(/such as 0.95/);
    expect(() => bootstrapInterval(HOURS, { nullValue: 50 })).toThrow(/tilting/);
    expect(() => bootstrapInterval(HOURS, { statistic: () => NaN })).toThrow(/as they are/);
  });

  it("keeps the ends in order and within the data", () => {
    const data = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 2, maxLength: 15 });
    const statistics = fc.constantFrom("mean", "median", "trimmed-mean", "huber");
    fc.assert(
      fc.property(data, statistics, (x, statistic) => {
        const { lower, upper } = bootstrapInterval(x, { statistic, samples: 600, seed }).estimates;
        const chain = [Math.min(...x), lower.value ?? NaN, upper.value ?? NaN, Math.max(...x)];
        return chain.slice(1).every((value, i) => value >= chain[i] - 1e-9);
      }),
      { seed, numRuns: 60 },
    );
  });
});

it("reaches the far ends of a median, and the outlier that sets its standard error", () => {
  const x = [1, 2, 3, 4, 5, 6, 7, 9, 400];
  // The median of nine picks is among the k least rows if at least five picks are.
  const upTo = (k: number): number =>
    total([126, 84, 36, 9, 1].map((ways, j) => ways * (k / 9) ** (5 + j) * (1 - k / 9) ** (4 - j)));
  const moment = (power: number) =>
    total(x.map((value, k) => value ** power * (upTo(k + 1) - upTo(k))));
  const { estimates } = bootstrapInterval(x, {
    statistic: "median",
    method: "percentile",
    level: 0.99,
    samples: 4000,
    seed,
  });
  expect([estimates.lower, estimates.upper]).toMatchObject([
    { value: 2, verdict: "ok" },
    { value: 9, verdict: "ok" },
  ]);
  expectNear(estimates.standardError, Math.sqrt(moment(2) - moment(1) ** 2), 0.5);
});
