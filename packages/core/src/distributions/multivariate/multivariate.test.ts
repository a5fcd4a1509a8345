import { expect, test } from "vitest";
import { drawn, expectClose, expectMean, logDensities } from "../../../test/numbers.js";
import * as is from "../../index.js";

const centre = [1, -2];
const matrix = [
  [4, 1.2],
  [1.2, 1],
];
const correlated = (r: number) => [
  [1, r],
  [r, 1],
];
const standard = is.normal({ mean: 0, sd: 1 });
const gaussian = is.multivariateNormal({ mean: centre, covariance: matrix });
const student = is.multivariateT({ df: 10, location: centre, scale: matrix });
const points = [
  [0, 1, 40, -45],
  [0, -2, -20, 10],
];

test("densities match the bivariate closed forms", () => {
  const [normals, students] = [gaussian, student].map((law) => logDensities(law, points));
  const logPeak = -Math.log(2 * Math.PI * 1.6);
  points[0].forEach((first, i) => {
    const [x, y] = [first - 1, points[1][i] + 2];
    const square = (x * x - 2.4 * x * y + 4 * y * y) / 2.56;
    expectClose(normals[i], logPeak - square / 2, 1e-13);
    expectClose(students[i], logPeak - 6 * Math.log1p(square / 10), 1e-13);
  });
  expect([
    ...logDensities(gaussian, [
      [Infinity, NaN],
      [Infinity, 0],
    ]),
  ]).toEqual([-Infinity, NaN]);
});

test.each([
  ["normal", gaussian, 1],
  ["t", student, 10 / 8],
])("draws of the multivariate %s have the right moments", (_, law, inflation) => {
  const columns = drawn(law, 50_000).map((column, j) => column.map((x) => x - centre[j]));
  columns.forEach((column, j) => {
    expectMean(column, 0, 0.02);
    columns.forEach((other, k) => {
      expectMean(
        column.map((x, i) => x * other[i]),
        inflation * matrix[j][k],
        0.05,
      );
    });
  });
});

test("a copula of normals is the multivariate normal, also far out", () => {
  const marginals = [is.normal({ mean: 1, sd: 2 }), is.normal({ mean: -2, sd: 1 })];
  const actual = logDensities(is.gaussianCopula(marginals, correlated(0.6)), points);
  logDensities(gaussian, points).forEach((expected, i) => expectClose(actual[i], expected, 1e-12));
});

test("a copula of uniforms has Spearman's correlation (6/π) asin(r/2)", () => {
  const unit = is.uniform({ min: 0, max: 1 });
  const [u, v] = drawn(is.gaussianCopula([unit, unit], correlated(-0.7)), 50_000);
  const products = u.map((x, i) => 12 * (x - 0.5) * (v[i] - 0.5));
  expectMean(products, (6 / Math.PI) * Math.asin(-0.35), 0.005);
});

test("a correlated discrete marginal can be drawn, but has no joint density", () => {
  const copula = is.gaussianCopula([is.bernoulli({ p: 0.5 }), standard], correlated(0.5));
  const [coin, z] = drawn(copula, 50_000);
  expectMean(
    z.map((x, i) => x * coin[i]),
    0.5 / Math.sqrt(2 * Math.PI),
    0.004,
  );
  expect(() => logDensities(copula, [coin, z])).toThrow(/discrete and correlated/);
});

test.each([
  [
    [
      [1, 0.9, 0.9],
      [0.9, 1, -0.9],
      [0.9, -0.9, 1],
    ],
    /not positive definite/,
  ],
  [
    [
      [1, 0.5],
      [0.4, 1],
    ],
    /must equal correlation\[0\]\[1\]/,
  ],
  [[[1, 0.5], [0.5]], /2 rows of 2 numbers/],
  [correlated(1), /strictly between/],
])("a bad correlation matrix is refused: %j", (correlation, message) => {
  expect(() =>
    is.gaussianCopula(
      correlation.map(() => standard),
      correlation,
    ),
  ).toThrow(message);
});
