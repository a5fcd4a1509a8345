import fc from "fast-check";
import { expect, test } from "vitest";
import { drawn, expectClose, expectMean, logDensities } from "../../test/numbers.js";
import * as is from "../index.js";

const standard = is.normal({ mean: 0, sd: 1 });
const die = is.discrete({ values: [5, -1, 2.5, 5], probabilities: [0.1, 0.2, 0.3, 0.4] });
const rayleigh = is.defineDistribution({
  family: "rayleigh",
  support: [0, Infinity],
  logPdf: (x) => Math.log(x) - (x * x) / 2,
  cdf: (x) => -Math.expm1((-x * x) / 2),
  survival: (x) => Math.exp((-x * x) / 2),
});

test.each<[is.Distribution, number, number]>([
  [is.normal({ mean: 3, sd: 2 }), 3, 4],
  [is.lognormal({ mean: 300, sd: 30 }), 300, 900],
  [is.gumbel({ mean: 10, sd: 3 }), 10, 9],
  [is.uniform({ min: -1, max: 5 }), 2, 3],
  [is.exponential({ rate: 4 }), 1 / 4, 1 / 16],
  [is.weibull({ shape: 2, scale: 2 }), Math.sqrt(Math.PI), 4 - Math.PI],
  [is.gamma({ shape: 0.5, rate: 2 }), 1 / 4, 1 / 8],
  [is.chiSquare({ df: 7 }), 7, 14],
  [is.halfNormal({ sd: 1 }), Math.sqrt(2 / Math.PI), 1 - 2 / Math.PI],
  [is.beta({ alpha: 2, beta: 3 }), 0.4, 0.04],
  [is.studentT({ df: 10, location: 1, scale: 2 }), 1, 5],
  [is.logistic({ location: 1, scale: 3 }), 1, 3 * Math.PI ** 2],
  [is.triangular({ min: 0, mode: 3, max: 6 }), 3, 1.5],
  [is.generalizedPareto({ shape: -0.5, scale: 3 }), 2, 2],
  [is.bernoulli({ p: 0.2 }), 0.2, 0.16],
  [is.binomial({ n: 50, p: 0.2 }), 10, 8],
  [is.binomial({ n: 1e12, p: 0.5 }), 5e11, 2.5e11],
  [is.poisson({ rate: 6 }), 6, 6],
  [die, 3.05, 5.2725],
  [rayleigh, Math.sqrt(Math.PI / 2), 2 - Math.PI / 2],
])("draws have the right mean and variance: $0.family", (law, mean, variance) => {
  const scores = drawn(law, 50_000)[0].map((x) => (x - mean) / Math.sqrt(variance));
  expectMean(scores, 0, 0.005);
  expectMean(
    scores.map((z) => z * z),
    1,
    0.02,
  );
});

test("Beta(9999, 0.1) never draws 1, where its density is infinite (webppl 513)", () => {
  const law = is.beta({ alpha: 9999, beta: 0.1 });
  const [draws] = drawn(law, 50_000);
  expect(draws.every((x) => x < 1 && Number.isFinite(law.logPdf(x)))).toBe(true);
});

test("far tails are not 0 (jStat 182)", () => {
  expectClose(standard.cdf(-9), 1.12858840595e-19, 1e-11);
  expectClose(standard.cdf(-30), 4.9067139271e-198, 1e-10);
  expectClose(is.chiSquare({ df: 4 }).survival(161.1336015828745), 8.35211413384e-34, 1e-11);
});

test("a table is sorted, merged and truncated with both bounds included", () => {
  expect(die.parameters.values).toEqual([-1, 2.5, 5]);
  expect([0.2, 0.21, 0.5, 0.51].map((p) => die.quantile(p))).toEqual([-1, 2.5, 2.5, 5]);
  expect(die.logPdf(2)).toBe(-Infinity);
  expectClose(is.truncate(die, { lower: 2.5, upper: 5 }).cdf(3), 0.375, 1e-14);
});

test("a very rare outcome keeps its probability and its normal score", () => {
  const law = is.bernoulli({ p: 1e-200 });
  const scores = Float64Array.of(30.2, 30.21);
  law.fromNormal(scores, scores);
  expect([law.survival(0), ...scores]).toEqual([1e-200, 0, 1]);
});

test.each<[is.Distribution, number]>([
  [is.bernoulli({ p: 0 }), 0],
  [is.binomial({ n: 7, p: 1 }), 7],
  [is.binomial({ n: 0, p: 0.5 }), 0],
  [is.poisson({ rate: 0 }), 0],
  [is.truncate(is.poisson({ rate: 2 }), { lower: 3, upper: 3.5 }), 3],
])("a certain outcome is always drawn: $0.family", (law, value) => {
  expect(new Set(drawn(law, 100)[0])).toEqual(new Set([value]));
  expectClose(logDensities(law, [[value]])[0], 0, 0, 1e-12);
});

test("a user's distribution gets its quantiles derived", () => {
  expectClose(rayleigh.upperQuantile(1e-200), Math.sqrt(400 * Math.LN10), 1e-10);
  expectClose(rayleigh.quantile(1e-200), Math.SQRT2 * 1e-100, 1e-10);
});

test("normal scores map to the quantile of equal rank, whatever the parameters", () => {
  const size = fc.integer({ min: -100, max: 400 }).map((k) => 10 ** (k / 100));
  const laws = fc
    .tuple(size, size, fc.nat(5))
    .map(
      ([a, b, k]) =>
        [
          () => is.gamma({ shape: a, scale: b }),
          () => is.beta({ alpha: a, beta: b }),
          () => is.studentT({ df: 1 + a, scale: b }),
          () => is.weibull({ shape: a, scale: b }),
          () => is.truncate(is.normal({ mean: 0, sd: 1 + a }), { lower: Math.log(b) }),
          () => is.poisson({ rate: a }),
        ][k],
    );
  const score = fc.integer({ min: -3700, max: 3700 }).map((k) => k / 100 + 0.003);
  const agrees = fc.property(laws, score, (make, z) => {
    const law = make();
    const mapped = Float64Array.of(z);
    law.fromNormal(mapped, mapped);
    const tail = is.normalCdf(-Math.abs(z));
    expectClose(mapped[0], z < 0 ? law.quantile(tail) : law.upperQuantile(tail), 1e-8, 1e-300);
  });
  fc.assert(agrees, { seed: 1, numRuns: 200 });
});

test.each<[() => unknown, RegExp]>([
  [() => is.normal({ mean: 0, sd: -1 }), /sd must be a positive.*got -1/],
  [() => is.normal({ mean: NaN, sd: 1 }), /mean must be a finite number; got NaN/],
  [() => is.gamma({ shape: 1, rate: 1, scale: 2 }), /either rate or scale/],
  [() => is.lognormal({ mean: 1, sd: 1, sdLog: 1 }), /sdLog \(1\) cannot go with mean/],
  [() => is.exponential({ rate: 1e-308 }), /from 1e-300 to 1e300/],
  [() => is.uniform({ min: 2, max: 2 }), /max must be above min/],
  [() => is.triangular({ min: 0, mode: 2, max: 1 }), /mode must be from min/],
  [() => is.binomial({ n: 2.5, p: 0.5 }), /n must be a whole number/],
  [() => is.poisson({ rate: 1e13 }), /rate must be a number from 0 to 1e12/],
  [() => is.discrete({ values: [1, 2], probabilities: [0.5, 0.4] }), /sum to 0.9/],
  [() => is.truncate(standard, { lower: 1, upper: 1 }), /upper must be above lower/],
  [() => is.truncate(rayleigh, { upper: -1 }), /no probability/],
  [() => is.truncate(standard, { lower: 1e4 }), /too little probability/],
  [() => standard.quantile(1.5), /from 0 to 1; got 1.5/],
])("bad input is refused: $1", (make, message) => {
  expect(make).toThrow(is.InputError);
  expect(make).toThrow(message);
});
