import { createColumns, createRng, type Points } from "@is/core";
import { expect, it } from "vitest";
import * as z from "zod";
import type { Posterior } from "../posterior.js";
import {
  buildPosterior,
  fromLogDensity,
  modelFields,
  prepareModel,
  type ModelPosterior,
} from "./index.js";

const unit = { dist: "normal", mean: 0, sd: 1 };

function build(logLikelihood: string, data?: object, more: object = {}): ModelPosterior {
  const input = z
    .strictObject(modelFields)
    .parse({ parameters: { a: unit }, logLikelihood, data, ...more });
  return buildPosterior(JSON.parse(JSON.stringify(prepareModel(input))));
}

function logLikelihoods(posterior: Posterior, free: Points): number[] {
  const [prior, likelihood] = createColumns(2, free[0].length);
  posterior.evaluate(free, prior, likelihood);
  return [...likelihood];
}
const at = (posterior: Posterior, ...values: number[]): number[] =>
  logLikelihoods(posterior, [Float64Array.from(values)]);

it.each([
  [8, 1],
  [8, 50],
  [1100, 3],
])("matches a plain loop over %i rows at %i points", (rows, count) => {
  const rng = createRng(1);
  const [x, free] = [createColumns(20, rows), createColumns(22, count)];
  for (const column of [...x, ...free]) rng.fillNormal(column);
  const y = Array.from(x[0], (value) => Number(value > 0));
  const group = y.map((_, row) => 1 + (row % 2));
  const posterior = build(
    "bernoulli_logit_lpmf(y, eta)",
    { y, group, ...Object.fromEntries(x.map((column, j) => [`x${j + 1}`, column])) },
    {
      parameters: { beta: { ...unit, size: 20 }, u: { ...unit, size: 2 } },
      define: { eta: "theta[group] + dot(beta, x)", theta: "2 * u" },
    },
  );
  expect(posterior.scope.define).toEqual({ theta: "2 * u" });
  const each = createColumns(rows, count);
  posterior.pointwise(free, each);
  logLikelihoods(posterior, free).forEach((total, i) => {
    const terms = y.map((outcome, row) => {
      const eta = x.reduce(
        (sum, column, j) => sum + column[row] * free[j][i],
        2 * free[19 + group[row]][i],
      );
      return outcome * eta - Math.log1p(Math.exp(eta));
    });
    expect(total).toBeCloseTo(
      terms.reduce((a, b) => a + b),
      8,
    );
    expect(each[rows - 1][i]).toBeCloseTo(terms[rows - 1], 10);
  });
});

it("is exact far out in a normal prior, with or without data", () => {
  expect(at(build("-(y - a)^2", { y: [500, 502] }), 500)).toEqual([-4]);
  expect(at(build("-(a - 500)^2"), 501, 502, 500)).toEqual([-1, -4, expect.closeTo(0)]);
  expect(at(build("y < inf ? -a : 0", { y: [1, Infinity] }), 3)).toEqual([-3]);
});

it("takes overflow for an impossible point, and lets a 0 in the data cancel it", () => {
  expect(at(build("y * a - log(1 + exp(a))", { y: [0] }), 800)).toEqual([-Infinity]);
  expect(at(build("y * log(exp(a)) - exp(a)", { y: [2] }), 800)).toEqual([-Infinity]);
  expect(at(build("normal_lpdf(y, 0, exp(a))", { y: [2] }), -800)).toEqual([-Infinity]);
  expect(
    at(build("y * log(logistic(a)) + (1 - y) * log(1 - logistic(a))", { y: [1] }), 50)[0],
  ).toBeCloseTo(0, 12);
});

it("adds logPrior, and skips the likelihood where it is −∞", () => {
  const posterior = build("y * sqrt(a)", { y: [1, 2] }, { logPrior: "a > 0 ? -a : -inf" });
  expect(at(posterior, -1, 4)).toEqual([-Infinity, 2]);
});

it.each([
  ["log(y - a)", { y: [5, 1] }, {}, /NaN in data row 2 .*y = 1.* at a = 2/],
  ["a", { a: [1] }, {}, /both a parameter and a column/],
  ["a * dos", { dose: [1] }, {}, /"dos" is not .* Did you mean "dose"/],
  ["a", { y: [1] }, {}, /uses no column/],
  ["[a, a][g]", { g: [1, 0] }, {}, /index is 0 in data row 2/],
  ["a * sum(x)", { x1: [1], x3: [1] }, {}, /without gaps/],
  ["a * y", { y: [1] }, { logPrior: "y" }, /comes from the data/],
  ["a * y", { y: [1] }, { parameters: { a: { dist: "poisson", rate: 1 } } }, /discrete prior/],
])("refuses %s with %o %o", (formula, data, more, message) => {
  expect(() => at(build(formula, data, more), 2)).toThrow(message);
});

it.each([
  [1, Infinity, (x: number) => 1 - x],
  [-Infinity, 2, (x: number) => x - 2],
  [1, 3, (x: number) => Math.log((x - 1) / 2)],
])("keeps the mass of a density from %d to %d", (low, high, logPdf) => {
  const posterior = fromLogDensity({
    dimension: 1,
    bounds: [[low, high]],
    logDensity: ([x]) => logPdf(x),
    starts: [[1.5]],
  });
  const grid = Array.from({ length: 801 }, (_, k) => k / 10 - 40);
  expect(at(posterior, ...grid).reduce((sum, value) => sum + Math.exp(value) / 10, 0)).toBeCloseTo(
    1,
    10,
  );
  const start = new Float64Array(1);
  posterior.natural([Float64Array.from(posterior.starts![0])], [start]);
  expect(start[0]).toBeCloseTo(1.5, 12);
});
