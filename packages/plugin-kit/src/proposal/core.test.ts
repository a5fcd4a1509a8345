import * as is from "@is/core";
import { expect, it } from "vitest";
import { checkProposal } from "./check.js";

const standard = is.normal({ mean: 0, sd: 1 });
const far = is.normal({ mean: 4, sd: 1 });
const matrix = [
  [1, 0.6, -0.3],
  [0.6, 1, 0.2],
  [-0.3, 0.2, 1],
];
const margins = [is.gamma({ shape: 2, rate: 1 }), is.uniform({ min: 0, max: 1 }), standard];

/** Every family, once for each way that it draws. */
const PROPOSALS: Record<string, is.Proposal> = {
  normal: is.normal({ mean: 3, sd: 2 }),
  "half-normal": is.halfNormal({ sd: 2 }),
  lognormal: is.lognormal({ mean: 300, sd: 90 }),
  gumbel: is.gumbel({ mean: 10, sd: 2 }),
  uniform: is.uniform({ min: -1, max: 4 }),
  exponential: is.exponential({ rate: 3 }),
  weibull: is.weibull({ shape: 0.7, scale: 2 }),
  "gamma of small shape": is.gamma({ shape: 0.2, rate: 2 }),
  gamma: is.gamma({ shape: 7, scale: 2 }),
  "chi-square": is.chiSquare({ df: 3 }),
  "U-shaped beta": is.beta({ alpha: 0.4, beta: 0.6 }),
  beta: is.beta({ alpha: 2, beta: 30 }),
  "student-t": is.studentT({ df: 2.5, location: 1, scale: 3 }),
  cauchy: is.cauchy({ location: 1, scale: 2 }),
  logistic: is.logistic({ location: 1, scale: 2 }),
  triangular: is.triangular({ min: 0, mode: 1, max: 4 }),
  "generalized Pareto": is.generalizedPareto({ shape: 0.8, scale: 2 }),
  "bounded generalized Pareto": is.generalizedPareto({ shape: -0.4, scale: 2 }),
  bernoulli: is.bernoulli({ p: 0.2 }),
  binomial: is.binomial({ n: 12, p: 0.7 }),
  "large binomial": is.binomial({ n: 100_000, p: 0.3 }),
  poisson: is.poisson({ rate: 2.5 }),
  "large poisson": is.poisson({ rate: 50_000 }),
  discrete: is.discrete({ values: [-1.5, 0.25, 7], probabilities: [0.2, 0.5, 0.3] }),
  "normal truncated far out": is.truncate(standard, { lower: 12 }),
  "truncated gamma": is.truncate(is.gamma({ shape: 3, rate: 1 }), { lower: 1, upper: 4 }),
  "truncated poisson": is.truncate(is.poisson({ rate: 4 }), { lower: 2, upper: 6 }),
  "multivariate normal": is.multivariateNormal({ mean: [1, 2, 3], covariance: matrix }),
  "multivariate t": is.multivariateT({ df: 3, location: [1, 2, 3], scale: matrix }),
  "Gaussian copula": is.gaussianCopula(margins, matrix),
  product: is.product([...margins, is.poisson({ rate: 3 })]),
  mixture: is.mixture([
    { share: 0.3, proposal: is.uniform({ min: 5, max: 6 }) },
    { share: 0.7, proposal: standard },
  ]),
  "defensive mixture": is.defensive(
    is.product([far, far, far]),
    is.product([standard, standard, standard]),
  ),
};

it.each(Object.keys(PROPOSALS))("core's %s draws from its density", (name) => {
  const report = checkProposal(PROPOSALS[name], { seed: name, draws: 20_000 });
  expect(report.failures).toEqual([]);
  expect(report.resolution).toBeLessThan(0.1);
});
