import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  normalQuantile,
  simulate,
  tailMean,
  tallyDraws,
  weightedCdf,
  weightedDensity,
  weightedQuantile,
  weightedSd,
  weightedVariance,
  type Estimate,
  type Layout,
  type Sampler,
  type Tally,
} from "../index.js";
import { ascendingOrder } from "@is/math";

/** Draws of f(x) for a standard normal x, from an even mixture of it and a copy shifted by 2. */
function shifted(layout: Partial<Layout>, f = (x: number) => x, logScale = 0): Sampler {
  return {
    outputs: [{ name: "y" }],
    normalization: "normalized",
    keepDraws: true,
    ...layout,
    sample(rng, { size, stratum, logWeights: [logWeights], outputs: [y] }) {
      const offset = rng.uniform();
      for (let i = 0; i < size; i++) {
        const z = layout.blockSize ? normalQuantile((i + offset) / size) : rng.normal();
        const x = z + 2 * (layout.strata ? stratum : Number(rng.uniform() < 0.5));
        const isSkipped = layout.normalization === "partial" && f(x) === 0;
        logWeights[i] = isSkipped
          ? -Infinity
          : logScale - Math.log(0.5 + 0.5 * Math.exp(2 * x - 2));
        y[i] = f(x);
      }
    },
  };
}

type Case = readonly [name: string, estimate: (tally: Tally) => Estimate, truth: number];

// Closed forms of the standard normal, and of its positive part and its floor.
const tails: Case[] = [
  ["quantile", (t) => weightedQuantile(t, "y", 0.999), 3.0902323],
  ["tail mean", (t) => tailMean(t, "y", 0.99), 2.6652142],
  ["cdf", (t) => weightedCdf(t, "y", 2), 0.97724987],
  ["density", (t) => weightedDensity(t, "y", 2), 0.05399097],
];
const whole: Case[] = [
  ...tails,
  ["low quantile", (t) => weightedQuantile(t, "y", 0.2), -0.8416212],
  ["low tail mean", (t) => tailMean(t, "y", 0.2), -1.3998096],
  ["sd", (t) => weightedSd(t, "y"), 1],
];
const positivePart: Case[] = [...tails, ["variance", (t) => weightedVariance(t, "y"), 0.3408451]];
const floor: Case[] = [
  ["quantile", (t) => weightedQuantile(t, "y", 0.99), 2],
  ["quantile by a step", (t) => weightedQuantile(t, "y", 0.977), 1],
  ["tail mean", (t) => tailMean(t, "y", 0.99), 2.1381857],
];

const RUNS = Number(process.env.COVERAGE_RUNS ?? 150);

describe("coverage", () => {
  it.each<[string, Sampler, Case[]]>([
    ["normalised", shifted({}), whole],
    ["unnormalised", shifted({ normalization: "unnormalized" }, undefined, -5000), whole],
    ["strata", shifted({ strata: [0.5, 0.5] }), whole],
    ["blocks", shifted({ strata: [0.5, 0.5], blockSize: 128 }), tails],
    ["partial", shifted({ normalization: "partial" }, (x) => Math.max(0, x)), positivePart],
    ["discrete", shifted({}, Math.floor), floor],
  ])(
    "is as stated: %s",
    { tags: "sweep" },
    (label, sampler, cases) => {
      const tallies = Array.from({ length: RUNS }, (_, seed) =>
        simulate(sampler, { samples: 2048, seed }),
      );
      for (const [name, estimate, truth] of cases) {
        const trusted = tallies.map(estimate).filter(({ verdict }) => verdict === "ok");
        const covered = trusted.filter(
          ({ interval }) => interval![0] <= truth && truth <= interval![1],
        );
        const coverage = covered.length / trusted.length;
        if (process.env.COVERAGE_RUNS)
          console.info(label, name, trusted.length, coverage.toFixed(3));
        expect.soft(trusted.length, name).toBeGreaterThan(0.6 * RUNS);
        expect
          .soft(coverage, name)
          .toBeGreaterThan(0.95 - 3.5 * Math.sqrt(0.0475 / trusted.length));
        for (const { stdError } of trusted) expect(stdError).toBeLessThan(0.3 * Math.abs(truth));
      }
    },
    60_000,
  );
});

const plain = (y: ArrayLike<number>): Tally =>
  tallyDraws({ logWeights: new Float64Array(y.length), outputs: { y } });
const counting = Array.from({ length: 1000 }, (_, i) => i + 1);

it("sorts as a comparison does", () => {
  const sorts = fc.property(fc.float64Array({ noNaN: true }), (values) => {
    expect(Float64Array.from(ascendingOrder(values), (i) => values[i])).toEqual(values.toSorted());
  });
  fc.assert(sorts, { seed: 1 });
});

it("gives the textbook values under equal weights", () => {
  const tally = plain(counting);
  for (const form of ["upper", "lower"] as const)
    for (const level of [0.1, 0.3, 0.5, 0.9])
      expect(weightedQuantile(tally, "y", level, { form }).value).toBe(1000 * level);
  expect(tailMean(tally, "y", 0.9).value).toBeCloseTo(950.5, 9);
  expect(tailMean(tally, "y", 0.1).value).toBeCloseTo(50.5, 9);
  expect(weightedVariance(tally, "y").value).toBeCloseTo((1000 * 1001) / 12, 6);
});

it.each([1e-200, 1e200])("follows outputs to a scale of %d", (scale) => {
  const tally = plain(counting.map((y) => y * scale));
  expect(weightedSd(tally, "y").value! / scale).toBeCloseTo(288.819436, 5);
  expect(weightedVariance(tally, "y").log10).toBeCloseTo(4.921253 + 2 * Math.log10(scale), 5);
  expect(tailMean(tally, "y", 0.9).value! / scale).toBeCloseTo(950.5, 8);
  expect(weightedDensity(tally, "y", 500 * scale).value! * scale).toBeCloseTo(1e-3, 6);
});

it("distrusts what the draws cannot show", () => {
  const coin = plain(counting.map((y) => y % 2));
  expect(weightedQuantile(plain(counting), "y", 0.9999)).toMatchObject({
    verdict: "unreliable",
    interval: null,
  });
  expect(weightedQuantile(coin, "y", 1 - 1e-6).verdict).toBe("unreliable");
  expect(weightedQuantile(coin, "y", 0.9)).toMatchObject({ value: 1, interval: [1, 1] });
  expect(weightedDensity(coin, "y", 1).verdict).toBe("unreliable");
  expect(weightedDensity(plain(counting), "y", 1).verdict).toBe("unreliable");
  expect(weightedCdf(coin, "y", 5)).toMatchObject({ value: 1, verdict: "unreliable" });
  expect(weightedSd(plain([3, 3, 3]), "y")).toMatchObject({ value: 0, stdError: null });
});

it("refuses bad input", () => {
  const tally = plain(counting);
  expect(() => weightedQuantile(tally, "y", 99)).toThrow(/between 0 and 1/);
  expect(() => weightedCdf(tally, "y", NaN)).toThrow(/finite/);
  expect(() => weightedSd(tally, "z")).toThrow(/no output/);
  expect(() => weightedDensity(tally, "y", 1, { bandwidth: 0 })).toThrow(/above 0/);
  const bare = simulate(shifted({ keepDraws: false }), { samples: 100, seed: 1 });
  expect(() => tailMean(bare, "y", 0.9)).toThrow(/keepDraws/);
});
