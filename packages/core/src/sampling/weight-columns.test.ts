import fc from "fast-check";
import { expect, it } from "vitest";
import {
  defensive,
  estimate,
  gaussianCopula,
  importanceSampler,
  marginalLogWeights,
  multivariateNormal,
  multivariateT,
  normal,
  product,
  studentT,
  withScenarios,
  type Proposal,
} from "../index.js";

const standard = normal({ mean: 0, sd: 1 });
const copies = (count: number, mean: number, sd = 1) =>
  product(Array(count).fill(normal({ mean, sd })));

it("weighs by the marginals of a defensive mixture", () => {
  fc.assert(
    fc.property(
      fc.double({ min: -6, max: 6, noNaN: true }),
      fc.double({ min: 0.01, max: 0.99, noNaN: true }),
      (x, share) => {
        const target = copies(3, 0);
        const out = new Float64Array(1);
        const weigh = marginalLogWeights(target, defensive(copies(3, 2), target, share), [1]);
        weigh(
          [9, x, -9].map((value) => Float64Array.of(value)),
          out,
        );
        expect(out[0]).toBeCloseTo(-Math.log(share + (1 - share) * Math.exp(2 * x - 2)), 10);
      },
    ),
    { seed: 1, numRuns: 30 },
  );
});

const matrix = [
  [1, 0.6],
  [0.6, 1],
];
const shifted = normal({ mean: 1, sd: 1 });
it.each<[string, Proposal, number]>([
  ["normal", multivariateNormal({ mean: [0, 1], covariance: matrix }), shifted.logPdf(0.3)],
  ["copula", gaussianCopula([standard, shifted], matrix), shifted.logPdf(0.3)],
  ["t", multivariateT({ df: 4, location: [1, 0], scale: matrix }), studentT({ df: 4 }).logPdf(0.3)],
])("takes the marginal of a correlated %s", (_, target, logDensity) => {
  const out = new Float64Array(1);
  marginalLogWeights(target, copies(2, 0), [1])([Float64Array.of(5), Float64Array.of(0.3)], out);
  expect(out[0]).toBeCloseTo(logDensity - standard.logPdf(0.3), 10);
});

const bitError = (constant: number) => {
  const sum = (z: Float64Array): number => z.reduce((a, b) => a + b);
  return estimate({
    target: copies(10, 0),
    proposal: copies(10, 0, 4),
    events: { error: (z) => Math.abs(sum(z)) > 12.303132 },
    weights: { error: { logWeight: (z) => Math.log(constant) - ((15 / 32) * sum(z) ** 2) / 10 } },
    estimator: "integration",
    samples: 40_000,
    seed: 1,
  }).estimates.error;
};

it("has the variance of Hesterberg's (3.16) with a conditional weight", () => {
  const { value, stdError, verdict } = bitError(4);
  expect(Math.abs(value! - 1e-4)).toBeLessThan(4 * stdError!);
  expect((stdError! ** 2 * 40_000) / 1.6566e-7).toBeCloseTo(1, 0.7);
  expect(verdict).toBe("ok");
});

it.each([1, 8])("flags a conditional weight whose constant is %d for 4", (constant) => {
  expect(bitError(constant).warnings.map(({ code }) => code)).toContain("mean-weight");
});

it("refuses weights that make no sense", () => {
  const run = (weights: object) => () =>
    estimate({
      target: copies(2, 0),
      proposal: copies(2, 1),
      outputs: { a: ([x]) => x },
      weights,
      seed: 1,
    });
  expect(run({ b: { inputs: [0] } })).toThrow(/no output or event "b"/);
  expect(run({ a: { inputs: [2] } })).toThrow(/from 0 to 1; got 2/);
  expect(run({ a: { logWeight: () => NaN } })).toThrow(/log weight of a is NaN/);
});

it("refuses to reweight a separate weight, even in the first column", () => {
  const target = copies(2, 0);
  const outputs = [{ name: "a", inputs: [0] }];
  const sampler = importanceSampler({ target, proposal: copies(2, 1), outputs, evaluate() {} });
  expect(() => withScenarios(sampler, { target, scenarios: [] })).toThrow(/weights of its own/);
});
