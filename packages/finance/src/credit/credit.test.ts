import { normalCdf, normalQuantile, type Estimate } from "@is/core";
import { toCsv } from "@is/tables";
import { readTable } from "@is/tables/read";
import { describe, expect, test } from "vitest";
import { creditSchema } from "./input.js";
import { readPortfolio } from "./portfolio.js";
import { credit } from "./problem.js";

const small = {
  name: ["=A1", "B", "C", "D", "E", "F"],
  pd: [0.01, 0.02, 0.005, 0.03, 0.015, 0.04],
  exposure: [5, 3, 8, 2, 3, 1],
  f1: [0.5, 0.4, 0.6, 0.3, 0.5, 0.2],
};

/** All 64 patterns of default, each with its probability by the trapezoid rule over the factor. */
const patterns = Array.from({ length: 64 }, (_, bits) => {
  const defaults = small.pd.map((__, k) => (bits >> k) & 1);
  let probability = 0;
  for (let z = -10; z <= 10; z += 0.1)
    probability += small.pd.reduce(
      (product, pd, k) => {
        const p = normalCdf(
          (normalQuantile(pd) + small.f1[k] * z) / Math.sqrt(1 - small.f1[k] ** 2),
        );
        return product * (defaults[k] ? p : 1 - p);
      },
      (0.1 * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI),
    );
  return {
    defaults,
    probability,
    loss: defaults.reduce((sum, y, k) => sum + y * small.exposure[k], 0),
  };
});

const mean = (f: (pattern: (typeof patterns)[number]) => number): number =>
  patterns.reduce((sum, pattern) => sum + pattern.probability * f(pattern), 0);
const tail = (x: number): number => mean(({ loss }) => Number(loss > x));

function expectNear({ value, stdError }: Estimate, truth: number, mostError: number): void {
  expect(Math.abs(value! - truth)).toBeLessThan(4 * stdError!);
  expect(stdError).toBeLessThan(mostError * truth);
}

describe("a portfolio small enough to enumerate", () => {
  const level = 0.9992;
  const result = credit({
    portfolio: small,
    thresholds: [15],
    levels: [level],
    samples: 40_000,
    seed: 1,
  });
  const q = Array.from({ length: 23 }, (_, x) => x).find((x) => tail(x) <= 1 - level)!;
  const atomShare = (1 - level - tail(q)) / (tail(q - 1) - tail(q));
  const parts = small.exposure.map(
    (amount, k) =>
      (amount / (1 - level)) *
      mean(({ loss, defaults }) => defaults[k] * (loss > q ? 1 : loss === q ? atomShare : 0)),
  );

  test("has the right tail, quantile, shortfall and curve", () => {
    const { estimates, tables } = result;
    expectNear(estimates["tail@15"], tail(15), 0.04);
    expect(estimates[`var@${level}`].value).toBe(q);
    expectNear(
      estimates[`es@${level}`],
      parts.reduce((a, b) => a + b),
      0.01,
    );
    expectNear(
      estimates.expectedLoss,
      mean(({ loss }) => loss),
      0.1,
    );
    const curve = tables!.exceedance();
    expect(curve.loss.length).toBeGreaterThan(10);
    for (let i = 0; i < curve.loss.length; i++)
      expect(Math.abs(Number(curve.probability[i]) - tail(Number(curve.loss[i])))).toBeLessThan(
        4 * Number(curve.stdError[i]),
      );
  });

  test("has the right contributions, which sum to the shortfall", () => {
    const table = result.tables!.contributions();
    const values = Array.from(table[`es@${level}`] as ArrayLike<number>);
    expect(values.reduce((a, b) => a + b)).toBeCloseTo(result.estimates[`es@${level}`].value!, 8);
    for (const [k, part] of parts.entries()) {
      const error = Number(table[`stdError@${level}`][k]);
      expect(Math.abs(values[k] - part)).toBeLessThan(4 * error);
      expect(error).toBeLessThan(0.1 * part);
    }
    expect([...toCsv(table)].join("")).toContain("'=A1");
  });

  test.each(["plain", "cross-entropy", "defensive", "weight-bounded"] as const)(
    "%s agrees",
    (method) => {
      const { estimates } = credit({
        portfolio: small,
        thresholds: [7],
        method,
        samples: 30_000,
        seed: 2,
      });
      expectNear(estimates["tail@7"], tail(7), 0.15);
    },
  );
});

test("certain, impossible and costless defaults bound the loss", () => {
  const portfolio = { pd: [1, 0, 0.5, 0.5], ead: [0.1, 9, 0.2, 4], lgd: [1, 1, 1, 0] };
  const { estimates, notes, tables } = credit({
    portfolio,
    assetCorrelation: 0,
    thresholds: [0.05, 0.1, 0.3, 13.3],
    levels: [0.9],
    samples: 5000,
    seed: 3,
  });
  expect(estimates["tail@0.05"]).toMatchObject({ value: 1, stdError: 0 });
  expectNear(estimates["tail@0.1"], 0.5, 0.05);
  expect(estimates["tail@0.3"]).toMatchObject({ value: 0, stdError: 0, verdict: "ok" });
  expect(notes).toContain(
    "tail@13.3 is exactly 0: the loss cannot exceed the total exposure, 13.3.",
  );
  expect(estimates["es@0.9"].value).toBe(0.3);
  expect(tables!.contributions()["es@0.9"]).toEqual(
    Float64Array.of(0.1, 0, Number(tables!.contributions()["es@0.9"][2]), 0),
  );
  expect(tables!.contributions()["es@0.9"][2]).toBeCloseTo(0.2, 12);
});

test("a portfolio with nothing uncertain is exact", () => {
  const { estimates } = credit({
    portfolio: { pd: [1, 0], exposure: [2, 3], f1: [0.3, 0.3] },
    seed: 1,
  });
  for (const estimate of Object.values(estimates))
    expect(estimate).toMatchObject({ value: 2, stdError: 0, verdict: "ok" });
});

test("a file with semicolons, decimal commas and percentages reads as the clean one", async () => {
  const text = "Name;Country;EAD;LGD;PD\nA;DE;100,5;0,45;2%\nB;FR;80;0,6;0,015\n";
  const clean = { ead: [100.5, 80], lgd: [0.45, 0.6], pd: [0.02, 0.015] };
  const [a, b] = [await readTable(new TextEncoder().encode(text), "book.csv"), clean].map(
    (portfolio) => readPortfolio(creditSchema.parse({ portfolio, assetCorrelation: 0.2 })),
  );
  expect(a.book).toEqual(b.book);
  expect(a.labels.map(([name]) => name)).toEqual(["Name", "Country"]);
});

test.each([[0.4], [[["x", "y", 0.4]]]])(
  "sectors give the correlations asked for",
  (sectorCorrelation) => {
    const portfolio = { pd: [0.1, 0.1, 0.1], exposure: [1, 1, 1], sector: ["x", "x", "y"] };
    const input = { portfolio, assetCorrelation: { x: 0.16, y: 0.25 }, sectorCorrelation };
    const { factors, loadings } = readPortfolio(creditSchema.parse(input)).book;
    const rows = [0, 1, 2].map((k) => {
      const row = new Float64Array(factors);
      for (let at = loadings.start[k]; at < loadings.start[k + 1]; at++)
        row[loadings.factor[at]] = loadings.value[at];
      return row;
    });
    const correlation = (i: number, j: number): number =>
      rows[i].reduce((sum, a, f) => sum + a * rows[j][f], 0);
    expect(correlation(0, 1)).toBeCloseTo(0.16, 12);
    expect(correlation(2, 2)).toBeCloseTo(0.25, 12);
    expect(correlation(0, 2)).toBeCloseTo(0.4 * 0.4 * 0.5, 12);
  },
);

test.each([
  [{ pd: [0.01, 2] }, /row 2, column pd is 2.*2%/],
  [{ pd: [0.01, ""] }, /row 2, column pd/],
  [{ exposure: [-1, 1] }, /row 1, column exposure is -1/],
  [{ lgd: [45, 0.4] }, /row 1, column lgd is 45/],
  [{ f2: [0, 0.99] }, /row 2, columns f1 to f2.*1\.0701/],
  [{ ead: [1, 1] }, /both "exposure" and "ead"/],
])("refuses %j", (change, message) => {
  const portfolio = { pd: [0.01, 0.02], exposure: [1, 1], f1: [0.3, 0.3], ...change };
  expect(() => credit({ portfolio })).toThrow(message);
});

test("takes a sector as one, however it is typed", () => {
  const [clean, typed] = [
    ["energy", "energy", "retail"],
    ["Energy", " ENERGY. ", "Ｒetail"],
  ].map((sector) => {
    const portfolio = { pd: [0.01, 0.02, 0.03], ead: [1, 2, 3], sector };
    const assetCorrelation = { Energy: 0.3, retail: 0.1 };
    return credit({ portfolio, assetCorrelation, thresholds: [2], samples: 1000, seed: 1 });
  });
  expect(typed.estimates).toEqual(clean.estimates);
});

test("refuses two correlations for one sector", () => {
  const portfolio = { pd: [0.01, 0.02], ead: [1, 2], sector: ["energy", "energy"] };
  const assetCorrelation = { energy: 0.3, Energy: 0.1 };
  expect(() => credit({ portfolio, assetCorrelation })).toThrow(/given twice/);
});

test("covers weaker sectors, whose failures are no modes of their own", () => {
  const rows = Array.from({ length: 200 }, (_, k) => k);
  const portfolio = {
    pd: rows.map((k) => 0.004 * (1 + (k % 5)) * (1 + (k % 12) / 12)),
    exposure: rows.map((k) => 10 + ((7 * k) % 41)),
    sector: rows.map((k) => k % 12),
  };
  // The sectors' exact laws, convolved: see cases/truths.py.
  const truth = 6.02754545e-4;
  const input = { portfolio, assetCorrelation: 0.3, thresholds: [500], samples: 8000, seed: 1 };
  const { value, relativeError, verdict } = credit(input).estimates["tail@500"];
  expect(verdict).toBe("ok");
  expect(relativeError).toBeLessThan(0.05);
  expect(Math.abs(value! / truth - 1)).toBeLessThan(4 * relativeError!);
});

test("a shortfall counts a large default that its value at risk does not", () => {
  const portfolio = { pd: [0.05, 1e-5], exposure: [1, 500], f1: [0, 0] };
  const { estimates } = credit({ portfolio, levels: [0.99], samples: 4000, seed: 1 });
  // The value at risk is 1, which the large default passes by 499, or by 500 with the small one.
  expectNear(estimates["es@0.99"], 1 + (1e-5 * 499.05) / 0.01, 0.02);
  expect(estimates["es@0.99"].verdict).toBe("ok");
});
