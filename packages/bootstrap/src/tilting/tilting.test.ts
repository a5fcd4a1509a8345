import { readFileSync } from "node:fs";
import { binomial, finish, InputError, simulate, type Estimate } from "@is/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cases as knownCases } from "../cases.js";
import { bootstrapInterval } from "../library.js";
import { linearPart } from "../intervals/linear.js";
import { buildStatistic } from "../statistics/build.js";
import { influenceOf, observe } from "../statistics/influence.js";
import type { Influence, Statistic } from "../statistics/statistic.js";
import { Tilts, type TiltingFamily } from "./family.js";
import { planTilting, type TiltingOptions, type TiltingPlan } from "./plan.js";
import { nearestRoot } from "./root.js";
import { tiltingSampler } from "./sampler.js";
import { summariseTilting } from "./summarise.js";

type Subject = readonly [Statistic, Influence];

const HOURS = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487];
const FAMILIES = ["exponential", "maximum-likelihood"] as const;

const read = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);
const codes = ({ warnings }: Estimate) => warnings.map(({ code }) => code);

function sumOfMeans(data: number[], sizes = [data.length]): Subject {
  const strata = sizes.map((size, h) => ({ start: sum(sizes.slice(0, h)), size }));
  const counts = sizes.flatMap((size) => Array<number>(size).fill(size));
  const values = strata.flatMap(({ start, size }) => {
    const rows = data.slice(start, start + size);
    return rows.map((x) => x - sum(rows) / size);
  });
  const evaluate = (weights: Float64Array) =>
    data.reduce((total, x, j) => total + (weights[j] * x) / counts[j], 0);
  const ofMeans = { columns: [Float64Array.from(data)], combine: sum };
  return [
    { name: "means", strata, isSmooth: true, evaluate, ofMeans },
    { values: Float64Array.from(values), method: "exact" },
  ];
}

function median(values: number[]): Subject {
  const statistic = buildStatistic({
    statistic: { name: "median" },
    columns: [{ name: "x", values }],
    groups: [{ label: "all", strata: [values.length] }],
    compare: "difference",
  });
  return [statistic, finish(influenceOf(statistic, finish(observe(statistic))))];
}

const tiltsOf = (subject: Subject, family: TiltingFamily) =>
  new Tilts(subject[0], linearPart(...subject), family);

type Options = Partial<TiltingOptions> & { family?: TiltingFamily };

function run(subject: Subject, options: Options, samples = 20_000, seed = 1) {
  const tilts = tiltsOf(subject, options.family ?? "exponential");
  const observed = finish(observe(subject[0]));
  const planned = finish(planTilting(tilts, observed, { level: 0.95, samples, ...options }));
  const plan: TiltingPlan = JSON.parse(JSON.stringify(planned));
  const tally = simulate(tiltingSampler(tilts, plan), { samples, seed });
  return summariseTilting(tilts, plan, tally).estimates;
}

const exact: {
  sizes: number[];
  family: TiltingFamily;
  nullValue: number;
  lower: number;
  upper: number;
  pValue: number;
}[] = JSON.parse(read("exact.json"));

describe("tilted probabilities", () => {
  const cases: { sizes: number[]; lambda: number; probabilities: number[] }[] = JSON.parse(
    read("exp-tilt.json"),
  );
  it.each(cases)(
    "match boot's exp.tilt: $sizes rows, $lambda",
    ({ sizes, lambda, probabilities }) => {
      const tilts = tiltsOf(sumOfMeans(HOURS, sizes), "exponential");
      const counts = sizes.flatMap((size) => Array<number>(size).fill(size));
      tilts.logRatios(lambda * tilts.spread).forEach((logRatio, j) => {
        expect(logRatio).toBeCloseTo(Math.log(counts[j] * probabilities[j]), 11);
      });
    },
  );

  it("sum to 1 at any tilt", () => {
    const data = fc.array(fc.integer({ min: -999, max: 999 }), { minLength: 2, maxLength: 30 });
    const position = fc.double({ min: -12, max: 12, noNaN: true });
    const property = fc.property(
      data,
      position,
      fc.constantFrom(...FAMILIES),
      (rows, at, family) => {
        const logRatios = tiltsOf(sumOfMeans(rows), family).logRatios(Math.sinh(at));
        expect(sum(logRatios.map(Math.exp)) / rows.length).toBeCloseTo(1, 8);
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe("tilting", () => {
  it.each(exact)("matches convolution: $family, $sizes rows, null $nullValue", (truth) => {
    const { family, nullValue } = truth;
    const estimates = run(sumOfMeans(HOURS, truth.sizes), { family, nullValue });
    for (const name of ["lower", "upper", "pValue"] as const) {
      const { value, stdError, relativeError, verdict } = estimates[name];
      expect(Math.abs(value! - truth[name])).toBeLessThan(4 * stdError!);
      expect(relativeError).toBeLessThan(name === "pValue" ? 0.04 : 0.005);
      expect(verdict).not.toBe("unreliable");
    }
  });

  it.each([exact[0], exact[3]])(
    "states errors of the right size: $family",
    { tags: "sweep" },
    (truth) => {
      const { family, nullValue } = truth;
      const runs = Array.from({ length: 100 }, (_, seed) =>
        run(sumOfMeans(HOURS), { family, nullValue }, 1000, seed),
      );
      for (const name of ["lower", "upper", "pValue"] as const) {
        const squares = runs.map((r) => ((r[name].value! - truth[name]) / r[name].stdError!) ** 2);
        // The root mean square of 100 standard normals has a standard error of 0.07.
        expect(Math.abs(Math.sqrt(sum(squares) / 100) - 1)).toBeLessThan(0.25);
      }
    },
  );

  describe.each(FAMILIES)("%s", (family) => {
    it("gives a p-value of 1 − level at an endpoint", () => {
      const nullValue = run(sumOfMeans(HOURS), { family }, 5000).upper.value!;
      const { value, stdError } = run(sumOfMeans(HOURS), { family, nullValue }, 5000).pValue;
      expect(Math.abs(value! - 0.05)).toBeLessThan(4 * Math.SQRT2 * stdError!);
      expect(stdError).toBeLessThan(0.002);
    });

    it("counts ties, and warns that two rows cannot show a 2.5% tail", () => {
      // P(mean ≥ ½) = 1 − (1 − p)², where p is both the chance of a 1 and the tilted mean.
      const { lower } = run(sumOfMeans([0, 1]), { family }, 5000);
      expect(Math.abs(lower.value! - (1 - Math.sqrt(0.975)))).toBeLessThan(4 * lower.stdError!);
      expect(lower.relativeError).toBeLessThan(0.03);
      expect(codes(lower)).toEqual(["few-rows"]);
    });

    it("gives a tied median a finite interval", () => {
      const data = [1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3];
      const { lower, upper } = run(median(data), { family }, 4000);
      expect([lower.value, lower.stdError, upper.value, upper.stdError]).toEqual([1, 0, 3, 0]);
    });

    it("owns up when the median is the least value", () => {
      const { lower } = run(median([1, 1, 1, 1, 1, 1, 2, 3, 4]), { family }, 2000);
      expect([lower.value, lower.verdict]).toEqual([1, "unreliable"]);
      expect(codes(lower)).toEqual(["tail-out-of-reach"]);
    });

    it("has no p-value for a null value outside the data", () => {
      const { pValue } = run(sumOfMeans(HOURS), { family, nullValue: 0 }, 500);
      expect([pValue.value, ...codes(pValue)]).toEqual([null, "null-out-of-reach"]);
    });

    it("has no endpoints without influence", () => {
      const { lower } = run(sumOfMeans([2, 2, 2]), { family }, 200);
      expect([lower.value, ...codes(lower)]).toEqual([null, "no-influence"]);
    });
  });

  it("finds a median's endpoint from the binomial tail", () => {
    // Under a tilt t, the 7 rows below the median, it, and the 7 above have masses 7/r, 1 and 7r.
    const subject = median(Array.from({ length: 15 }, (_, j) => j * j));
    const below = (r: number) => 7 / r / (7 / r + 1 + 7 * r);
    const tail = (r: number) => binomial({ n: 15, p: below(r) }).cdf(7);
    const r = Math.exp(nearestRoot((logR) => tail(Math.exp(logR)) - 0.025, 0, [-5, 5]).at);
    const weights = subject[1].values.map((u) => (15 * r ** Math.sign(u)) / (7 / r + 1 + 7 * r));
    const { value, stdError } = run(subject, {}).lower;
    expect(Math.abs(value! - subject[0].evaluate(weights))).toBeLessThan(4 * stdError!);
    expect(stdError).toBeLessThan(0.1);
  });

  it("keeps maximum-likelihood weights accurate beside an outlier among many rows", () => {
    const data = Array.from({ length: 500 }, (_, j) => (j === 0 ? 40 : j % 5));
    const { upper } = run(sumOfMeans(data), { family: "maximum-likelihood" }, 2000);
    expect(upper.verdict).toBe("ok");
    expect(upper.details?.weightError).toBeLessThan(0.005);
  });

  it.each(FAMILIES)(
    "states honest errors for a correlation near 1 on ten rows: %s",
    { tags: "sweep" },
    (family) => {
      const { input, truth } = knownCases().find(
        ({ name }) => name === `city-correlation-${family}`,
      )!;
      const options = { statistic: "correlation", method: "tilting", tilting: family } as const;
      const scores = Array.from({ length: 80 }, (_, seed) => {
        const data = input.data as Record<string, number[]>;
        const { estimates } = bootstrapInterval(data, { ...options, samples: 4000, seed });
        return Object.keys(truth).flatMap((name) => {
          const { value, stdError, verdict } = estimates[name];
          return verdict === "ok" ? [(value! - truth[name]) / stdError!] : [];
        });
      }).flat();
      expect(scores.length).toBeGreaterThan(50);
      // The root mean square of 50 standard normals has a standard error of 0.1.
      expect(Math.sqrt(sum(scores.map((z) => z * z)) / scores.length)).toBeLessThan(1.3);
    },
  );

  it("refuses a bad level or null value", () => {
    expect(() => bootstrapInterval(HOURS, { method: "tilting", level: 95 })).toThrow(InputError);
    expect(() => bootstrapInterval(HOURS, { method: "tilting", nullValue: NaN })).toThrow(
      InputError,
    );
  });
});
