import { createColumns, createRng, InputError } from "@is/core";
import { describe, expect, it } from "vitest";
import type { Statistic } from "../statistics/statistic.js";
import type { Part } from "./parts.js";
import { resampler, type Resampler } from "./resampler.js";

const x = Float64Array.of(1, 2, 7, -3, 0, 4, 5, 11);
const strata = [
  { start: 0, size: 3 },
  { start: 3, size: 5 },
];
const byCounts: Statistic = {
  name: "difference of means",
  strata,
  isSmooth: true,
  evaluate: (weights) => weights.reduce((sum, w, i) => sum + (w * x[i]) / (i < 3 ? 3 : -5), 0),
};
const byMeans: Statistic = { ...byCounts, ofMeans: { columns: [x], combine: ([a, b]) => a - b } };
const given = Float64Array.of(0.5, 0.5, 0, 0.1, 0.2, 0.3, 0.15, 0.25);
const parts: Part[] = [
  { share: 0.2, tilt: 0 },
  { share: 0.5, tilt: 0.15 },
  { share: 0.3, logProbabilities: given.map(Math.log) },
];

function draw(engine: Resampler, part: number, count: number) {
  const [logWeights, values, totals] = createColumns(3, count);
  engine.draw(createRng(part), part, logWeights, values, [totals]);
  return { logWeights, values, totals };
}

describe("resampler", () => {
  it.each([0, 1, 2])("weighs part %i by the product of its picks' probabilities", (part) => {
    const tilted = x.map((value) => Math.exp(0.15 * value));
    for (const { start, size } of strata) {
      const own = tilted.subarray(start, start + size);
      const total = own.reduce((a, b) => a + b);
      own.set(own.map((mass) => mass / total));
    }
    const seen: Float64Array[] = [];
    const recording = {
      ...byCounts,
      evaluate: (counts: Float64Array) => seen.push(counts.slice()),
    };
    const { logWeights, totals } = draw(resampler(recording, { parts, sums: [x] }), part, 50);
    expect(seen).toHaveLength(50);
    seen.forEach((counts, b) => {
      const ratio = (p: Float64Array) =>
        counts.reduce((all, count, i) => all * (p[i] * (i < 3 ? 3 : 5)) ** count, 1);
      expect(logWeights[b]).toBeCloseTo(
        -Math.log(0.2 + 0.5 * ratio(tilted) + 0.3 * ratio(given)),
        11,
      );
      expect(totals[b]).toBe(counts.reduce((sum, count, i) => sum + count * x[i], 0));
    });
  });

  it("gives the same statistic from sums as from counts", () => {
    const [summed, counted] = [byMeans, byCounts].map((statistic) =>
      draw(resampler(statistic, { parts, sums: [x] }), 1, 50),
    );
    summed.values.forEach((value, b) => expect(value).toBeCloseTo(counted.values[b], 12));
  });

  it("recovers the ordinary bootstrap's variance from the mixture", () => {
    const engine = resampler(byMeans, { parts, sums: [x] });
    const count = 40_000;
    let estimate = 0;
    let variance = 0;
    engine.strata.forEach((share, part) => {
      const { logWeights, values } = draw(engine, part, count);
      const terms = values.map(
        (value, b) => Math.exp(logWeights[b]) * (value - (10 / 3 - 17 / 5)) ** 2,
      );
      const mean = terms.reduce((a, b) => a + b) / count;
      estimate += share * mean;
      variance += (share / count) ** 2 * terms.reduce((sum, term) => sum + (term - mean) ** 2, 0);
    });
    const exact = (54 / 3 - (10 / 3) ** 2) / 3 + (171 / 5 - (17 / 5) ** 2) / 5;
    expect(Math.abs(estimate - exact)).toBeLessThan(5 * Math.sqrt(variance));
    expect(Math.sqrt(variance)).toBeLessThan(0.01 * exact);
    expect(engine.maxWeight).toBeCloseTo(5, 12);
  });

  it("has no bound on weights without an ordinary part", () => {
    expect(resampler(byMeans, { parts: parts.slice(1), sums: [x] }).maxWeight).toBeUndefined();
  });

  it.each([
    { parts: [], sums: [x] },
    { parts: [{ share: 0, tilt: 1 }], sums: [x] },
    { parts: [{ share: 1, tilt: NaN }], sums: [x] },
    { parts: [{ share: 1, tilt: 1 }], sums: [] },
    { parts: [{ share: 1, tilt: 0 }], sums: [x.subarray(1)] },
  ])("refuses bad design %#", (design) => {
    expect(() => resampler(byMeans, design)).toThrow(InputError);
  });
});
