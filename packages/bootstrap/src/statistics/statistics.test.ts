import { finish } from "@is/core";
import { tableSchema } from "@is/tables";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as z from "zod";
import { buildStatistic } from "./build.js";
import { customStatistic, looksSmooth } from "./custom.js";
import { statisticFields } from "./fields.js";
import boot from "./fixtures/boot.json" with { type: "json" };
import { influenceOf as influencePilot, observe } from "./influence.js";
import { prepareSample } from "./sample.js";
import type { Statistic } from "./statistic.js";

const prepare = (data: object, input: object) =>
  prepareSample(tableSchema.parse(data), z.object(statisticFields).parse(input));
const build = (data: object, input: object) => buildStatistic(prepare(data, input).sample);
const ones = (rows: number) => new Float64Array(rows).fill(1);
const counts = Float64Array.from(boot.counts);
const TIES = [1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3];

/** The largest difference, relative to the largest expected value. */
const gap = (actual: ArrayLike<number>, expected: ArrayLike<number>) =>
  Math.max(...Array.from(expected, (value, i) => Math.abs(actual[i] - value))) /
  Math.max(...Array.from(expected, Math.abs));

const influenceOf = (statistic: Statistic) =>
  finish(influencePilot(statistic, finish(observe(statistic))));

/** The definition of influence: the slope of T((1 − ε) F + ε δⱼ) at ε = 0, for each row j. */
const numerically = (statistic: Statistic, weights: Float64Array) =>
  weights.map((_, j) => {
    const at = (step: number) =>
      statistic.evaluate(
        weights.map((w, i) => (1 - step) * w + (i === j ? step * weights.length : 0)),
      );
    return (at(1e-4) - at(-1e-4)) / 2e-4;
  });

function custom(
  data: number[],
  own: (x: number[], w: Float64Array) => number,
  { strata, smooth }: { strata?: number[]; smooth?: boolean } = {},
): Statistic {
  const statistic = customStatistic(data, (_, w) => own(data, w), strata);
  return {
    ...statistic,
    isSmooth: smooth ?? finish(looksSmooth(statistic, finish(observe(statistic)))),
  };
}

describe("against R", () => {
  it.each(boot.cases)("values of $input.statistic", ({ input, value, resampled }) => {
    const statistic = build(boot.data, input);
    // MASS::hubers stops after 30 iterations.
    const tolerance = input.statistic === "huber" ? 1e-5 : 1e-13;
    expect(
      gap([statistic.evaluate(ones(23)), statistic.evaluate(counts)], [value, resampled]),
    ).toBeLessThan(tolerance);
  });

  // empinf takes forward differences of 1e-7.
  it.each(boot.cases.filter((c) => c.influence))(
    "influence of $input.statistic",
    ({ input, influence }) => {
      const { values, method } = influenceOf(build(boot.data, input));
      expect(method).toBe("exact");
      expect(gap(values, influence ?? [])).toBeLessThan(1e-5);
    },
  );

  it("influence with groups and strata", () => {
    const ratio = build(boot.data, { columns: ["x"], group: "arm", compare: "ratio" });
    expect(gap(influenceOf(ratio).values, boot.groupRatio)).toBeLessThan(1e-5);
    const pooled = build(boot.data, { statistic: "correlation", strata: "arm" });
    expect(gap(influenceOf(pooled).values, boot.stratifiedCorrelation)).toBeLessThan(1e-5);
  });
});

describe("built-in statistics", () => {
  it.each(boot.cases.filter((c) => c.influence || c.input.statistic === "trimmed-mean"))(
    "$input.statistic has its derivative as influence at tilted weights",
    ({ input }) => {
      const statistic = build(boot.data, input);
      const weights = counts.map((count, i) => 0.63 + 0.37 * count + 0.01 * (i - 11));
      expect(gap(statistic.exactInfluence!(weights), numerically(statistic, weights))).toBeLessThan(
        1e-5,
      );
    },
  );

  it("combines the means of groups and strata", () => {
    const data = { ...boot.data, site: boot.data.x.map((_, i) => i % 2) };
    const statistic = build(data, { statistic: "slope", group: "arm", strata: "site" });
    const means = statistic.strata.flatMap(({ start, size }) =>
      (statistic.ofMeans?.columns ?? []).map(
        (column) => column.subarray(start, start + size).reduce((a, b) => a + b) / size,
      ),
    );
    expect(statistic.strata.map(({ size }) => size)).toEqual([5, 5, 7, 6]);
    expect(statistic.ofMeans?.combine(Float64Array.from(means))).toBeCloseTo(
      statistic.evaluate(ones(23)),
      12,
    );
  });

  it("does not cancel far from 0, and is NaN where undefined", () => {
    expect(
      build({ x: [1e12, 1e12 + 1, 1e12 + 2] }, { statistic: "variance" }).evaluate(ones(3)),
    ).toBeCloseTo(1, 14);
    const r = build({ x: [0.1, 0.7, 1.3], y: [0.3, 0.2, 0.9] }, { statistic: "correlation" });
    expect(r.evaluate(Float64Array.of(3, 0, 0))).toBeNaN();
  });

  it("gives a constant no influence", () => {
    for (const statistic of ["mean", "sd", "median", "huber", "trimmed-mean"])
      expect(
        influenceOf(build({ x: [0.1, 0.1, 0.1] }, { statistic })).values.map(Math.abs),
      ).toEqual(new Float64Array(3));
  });

  it("treats counts as repeated rows", () => {
    const picks = fc.array(fc.tuple(fc.integer({ min: -4, max: 4 }), fc.nat()), {
      minLength: 2,
      maxLength: 15,
    });
    const names = fc.constantFrom("median", "trimmed-mean", "huber", "variance");
    fc.assert(
      fc.property(picks, names, (rows, statistic) => {
        const x = rows.map(([value]) => value ** 5);
        const picked = rows.map(([, pick]) => pick % x.length);
        const weights = Float64Array.from(x, (_, i) => picked.filter((row) => row === i).length);
        const repeated = build({ x: picked.map((row) => x[row]) }, { statistic }).evaluate(
          ones(x.length),
        );
        expect(build({ x }, { statistic }).evaluate(weights)).toBeCloseTo(repeated, 7);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it("scales a median's influence by the density", () => {
    const x = Array.from({ length: 1001 }, (_, i) => i / 100);
    expect(influenceOf(build({ x }, { statistic: "median" })).values[1000]).toBeCloseTo(5, 10);
  });
});

describe("fallbacks", () => {
  const median = build({ x: TIES }, { statistic: "median" });
  it.each([median, custom(TIES, (_, w) => median.evaluate(w))])(
    "orders tied rows for $name",
    (statistic) => {
      const { values, method } = influenceOf(statistic);
      expect(statistic.isSmooth).toBe(false);
      expect(method).toMatch(/^fallback/);
      expect(values[0]).toBeLessThan(values[5]);
      expect(values[5]).toBeLessThan(values[14]);
    },
  );

  it.each([undefined, false])("keeps a custom statistic's row order, with smooth: %s", (smooth) => {
    const mean = (x: number[], w: Float64Array) =>
      x.reduce((sum, value, i) => sum + value * w[i], 0) / 4;
    const { values, method } = influenceOf(
      custom([1, 10, 3, 30], mean, { strata: [0, 1, 0, 1], smooth }),
    );
    expect(method).toMatch(smooth === false ? "jackknife" : "small differences");
    expect(gap(values, [-0.5, 0.5, -5, 5])).toBeLessThan(1e-9);
  });
});

describe("bad input", () => {
  const x = [1, 2, 0];
  it.each([
    [{ x: [1, "", 3] }, {}, /row 2/],
    [{ x: [1, 2, Infinity] }, {}, /row 3/],
    [{ x: [1] }, {}, /at least two rows/],
    [{ x: [1, "a"] }, { missing: "drop" }, /has 1 after dropping 1/],
    [{ x }, { statistic: "slope" }, /two columns/],
    [{ x }, { statistic: "meen" }, /mean/],
    [{ x }, { statistic: "quantile" }, /which quantile/],
    [{ x }, { compare: "ratio" }, /no groups/],
    [{ x, g: ["a", "b", "c"] }, { group: "g" }, /two groups/],
    [{ x, g: ["a", "", "b"] }, { group: "g" }, /row 2/],
    [{ x, g: ["a", "a", "b"] }, { strata: "g" }, /stratum "b"/],
    [{ x }, { statistic: { formula: "x / mean(x)" } }, /outside/],
    [{ x }, { statistic: { formula: "mean(x - mean(x))" } }, /inside/],
    [{ x }, { statistic: { formula: "mean(log(x))" } }, /row 3/],
  ])("refuses %j with %j", (data, input, message) => {
    expect(() => prepare(data, input)).toThrow(message);
  });

  it("drops whole rows when asked, and counts them", () => {
    const { sample, dropped } = prepare(
      { x: [1, "", 3, 4], y: [5, 6, "n/a", 8] },
      { statistic: "ratio", missing: "drop" },
    );
    expect(dropped).toBe(2);
    expect(sample.columns.map(({ values }) => values)).toEqual([
      [1, 4],
      [5, 8],
    ]);
  });
});
