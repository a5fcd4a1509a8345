import * as core from "@is/core";
import { checkProposal } from "@is/plugin-kit";
import { expect, it } from "vitest";
import { exponentialFamily } from "./family.js";
import { integratedTilt } from "./integrated.js";
import { minimaxShare, minimaxTilt, mixtureOfTilts } from "./minimax.js";
import { linearFamily } from "./sum.js";
import { summedTilt } from "./summed.js";

const standard = core.normal({ mean: 0, sd: 1 });
const lognormal = core.lognormal({ meanLog: 0, sdLog: 1 });
type Case = [name: string, distribution: core.Distribution, theta: number];

const closed: Case[] = [
  ["normal", core.normal({ mean: 3, sd: 2 }), 20],
  ["half-normal", core.halfNormal({ sd: 2 }), -1],
  ["exponential", core.exponential({ rate: 2 }), 1.98],
  ["gamma", core.gamma({ shape: 0.4, scale: 2 }), -30],
  ["chi-square", core.chiSquare({ df: 3 }), 0.4],
  ["uniform", core.uniform({ min: -1, max: 3 }), 40],
  ["nearly flat uniform", core.uniform({ min: -1, max: 3 }), -0.01],
  ["gumbel", core.gumbel({ location: 1, scale: 2 }), 0.45],
  ["logistic", core.logistic({ location: 1, scale: 2 }), -0.4],
  ["binomial", core.binomial({ n: 30, p: 0.01 }), 4],
  ["poisson", core.poisson({ rate: 3 }), 2],
];
const others: Case[] = [
  ["triangular", core.triangular({ min: 0, mode: 1, max: 4 }), 3],
  ["beta", core.beta({ alpha: 0.5, beta: 2 }), 25],
  ["weibull", core.weibull({ shape: 1.5, scale: 1 }), 6],
  ["lognormal", lognormal, -20],
  ["capped lognormal", core.truncate(lognormal, { upper: 100 }), 0.15],
  ["pareto", core.generalizedPareto({ shape: 1.5, scale: 1 }), -0.1],
  ["truncated normal", core.truncate(standard, { lower: 1, upper: 4 }), 5],
  ["truncated poisson", core.truncate(core.poisson({ rate: 3 }), { lower: 2 }), 1],
  ["bernoulli", core.bernoulli({ p: 1e-6 }), 13],
  ["discrete", core.discrete({ values: [-1, 0.5, 7], probabilities: [0.6, 0.39, 0.01] }), 0.5],
];

it.each(closed)("gives the %s closed form by the numerical route too", (_, base, theta) => {
  const family = exponentialFamily(base);
  const numerical = (base.discrete ? summedTilt : integratedTilt)(base, theta);
  expect(numerical.cumulant).toBeCloseTo(family.cumulant(theta), 8);
  expect(numerical.mean / family.mean(theta)).toBeCloseTo(1, 8);
  expect(numerical.variance / family.variance(theta)).toBeCloseTo(1, 7);
});

it.each([...closed, ...others])("draws a tilted %s as its density says", (_, base, theta) => {
  const family = exponentialFamily(base);
  expect(checkProposal(family.tilted(theta), { seed: 1, draws: 10_000 }).failures).toEqual([]);
  expect(minimaxTilt(family, family.mean(theta)) / theta).toBeCloseTo(1, 6);
});

it("matches the triangular moment generating function", () => {
  const family = exponentialFamily(core.triangular({ min: 0, mode: 1, max: 4 }));
  for (const t of [-50, -1, 0.3, 100])
    expect(family.cumulant(t)).toBeCloseTo(
      Math.log((3 - 4 * Math.exp(t) + Math.exp(4 * t)) / (6 * t * t)),
      8,
    );
});

it("has an empty side for a heavy tail, and names another method", () => {
  const family = exponentialFamily(lognormal);
  expect(family.domain).toEqual([-Infinity, 0]);
  expect(family.mean(0)).toBeCloseTo(Math.exp(0.5), 8);
  expect(() => family.tilted(0.1)).toThrow(/upper tail.*method: auto/);
  expect(() => minimaxTilt(family, 10)).toThrow(/method: auto/);
  expect(() => minimaxTilt(family, -1)).toThrow(/strictly between 0 and/);
  expect(() => family.cumulant(NaN)).toThrow(/got NaN/);
});

it("gives the minimax share of Hesterberg's table 6.6", () => {
  const family = exponentialFamily(standard);
  expect(minimaxShare(family, 2.327, core.normalSurvival(2.327))).toBeCloseTo(0.1324719789, 9);
  expect(minimaxShare(family, -2.327)).toBeCloseTo(0.1324719789, 9);
});

it("mixes tilts of a linear statistic", () => {
  const family = linearFamily([standard, core.exponential({ rate: 1 })], [1, -2]);
  expect(family.domain).toEqual([-0.5, Infinity]);
  expect(family.mean(1)).toBeCloseTo(1 - 2 / 3, 12);
  const parts = [-0.3, 0, 2].map((theta) => ({ theta, share: 1 }));
  expect(checkProposal(mixtureOfTilts(family, parts), { seed: 1, draws: 10_000 }).failures).toEqual(
    [],
  );
});
