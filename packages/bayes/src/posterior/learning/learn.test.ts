import { createColumns, createRng, finish, InputError, normalCdf, normalSurvival } from "@is/core";
import { dot, normalised, pointAt } from "@is/math";
import { describe, expect, it } from "vitest";
import type { Posterior } from "../posterior.js";
import { learnPosterior } from "./learn.js";
import { posteriorProposal } from "./proposal.js";
import type { TailEvent } from "./tails.js";
import { logDensityOf, Target } from "./target.js";

type Fn = (z: number[]) => number;

const logNormal = (x: number, mean = 0, sd = 1): number =>
  -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI));

function model(dimension: number, likelihood: Fn, hasPrior = true): Posterior {
  return {
    dimension,
    cost: 100,
    hasPrior,
    evaluate(free, logPrior, logLikelihood) {
      for (let i = 0; i < logPrior.length; i++) {
        const z = pointAt(free, i);
        logPrior[i] = hasPrior ? z.reduce((sum, x) => sum + logNormal(x), 0) : 0;
        logLikelihood[i] = likelihood(z);
      }
    },
  };
}

function run(posterior: Posterior, tails: TailEvent[] = [], samples = 50_000) {
  const rng = createRng(1);
  const learnt = finish(learnPosterior(rng, posterior, { samples, tails }));
  expect(learnt.evaluations).toBeLessThanOrEqual(samples / 2);
  expect(JSON.parse(JSON.stringify(learnt.proposal))).toEqual(learnt.proposal);
  const proposal = posteriorProposal(learnt.proposal);
  const points = createColumns(posterior.dimension, 8000);
  proposal.draw(rng, points);
  const logProposal = logDensityOf(proposal, points);
  const logTarget = finish(new Target(posterior).logDensity(points));
  const { weights, size } = normalised(logTarget.map((log, i) => log - logProposal[i]));
  function expectMean(f: Fn, truth: number, maxError: number): void {
    const values = weights.map((_, i) => f(pointAt(points, i)));
    const mean = values.reduce((sum, value, i) => sum + weights[i] * value, 0);
    const error = Math.sqrt(values.reduce((sum, x, i) => sum + (weights[i] * (x - mean)) ** 2, 0));
    expect(error).toBeLessThan(maxError);
    expect(Math.abs(mean - truth)).toBeLessThan(4 * error);
  }
  return { ...learnt, share: size / weights.length, expectMean };
}

/** A posterior mean under standard normal priors, by the midpoint rule on [−6, 6]². */
function quadrature(likelihood: Fn, f: Fn): number {
  let [mass, sum] = [0, 0];
  for (let a = -5.99; a < 6; a += 0.02)
    for (let b = -5.99; b < 6; b += 0.02) {
      const density = Math.exp(logNormal(a) + logNormal(b) + likelihood([a, b]));
      mass += density;
      sum += density * f([a, b]);
    }
  return sum / mass;
}

const softplus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

// Rubin (1981).
const EFFECTS = [28, 8, -3, 7, -1, 1, 18, 12];
const ERRORS = [15, 10, 16, 11, 9, 11, 10, 18];
const tauOf: Fn = (z) => Math.exp(1 + z[1]);
const overSchools = (term: (y: number, se: number, j: number) => number): number =>
  EFFECTS.reduce((sum, y, j) => sum + term(y, ERRORS[j], j), 0);

describe("learnPosterior", () => {
  it("fits a skewed posterior closely", () => {
    // The bioassay of Racine et al. (1986).
    const bioassay: Fn = ([a, b]) =>
      [-0.86, -0.3, -0.05, 0.73].reduce((sum, dose, i) => {
        const logit = 10 * (a + b * dose);
        return sum + [0, 1, 3, 5][i] * logit - 5 * softplus(logit);
      }, 0);
    const { share, warnings, expectMean } = run(model(2, bioassay));
    expect(share).toBeGreaterThan(0.8);
    expect(warnings).toEqual([]);
    expectMean(
      (z) => z[1],
      quadrature(bioassay, (z) => z[1]),
      0.007,
    );
  });

  it("fits a logistic regression with 20 coefficients", () => {
    const rng = createRng(2);
    const rows = Array.from({ length: 200 }, () => Array.from({ length: 20 }, () => rng.normal()));
    const signs = rows.map((row) => (rng.uniform() < 1 / (1 + Math.exp(row[0])) ? 2 : -2));
    const { share, warnings } = run(
      model(20, (z) => rows.reduce((sum, row, i) => sum - softplus(signs[i] * dot(row, z)), 0)),
    );
    expect(share).toBeGreaterThan(0.5);
    expect(warnings).toEqual([]);
  });

  it("finds a correlated posterior 100,000 times narrower than the prior", () => {
    const { share, expectMean } = run(
      model(
        3,
        ([a, b, c]) => logNormal(a + b, 1, 1e-5) + logNormal(a, 2, 1e-3) + logNormal(c, -3, 1e-4),
      ),
    );
    expect(share).toBeGreaterThan(0.75);
    expectMean(([a, b]) => a + b, 1, 2e-7);
  });

  it("weighs two separated modes", () => {
    const bump = ([a, b]: number[], at: number, sd: number): number =>
      Math.exp(logNormal(a, at, sd) + logNormal(b, at, sd));
    const twoModes: Fn = (z) => Math.log(0.9 * bump(z, 1.5, 0.05) + 0.1 * bump(z, -1.5, 0.1));
    const { details, expectMean } = run(model(2, twoModes));
    const isLow: Fn = ([a]) => Number(a < 0);
    expect(details.modes).toBe(2);
    expectMean(isLow, quadrature(twoModes, isLow), 0.005);
  });

  it("fits the non-centred eight schools", () => {
    const { share, warnings, expectMean } = run(
      model(10, (z) => overSchools((y, se, j) => logNormal(y, 5 * z[0] + tauOf(z) * z[2 + j], se))),
    );
    const marginal: Fn = (z) =>
      overSchools((y, se) => logNormal(y, 5 * z[0], Math.hypot(se, tauOf(z))));
    expect(share).toBeGreaterThan(0.4);
    expect(warnings).toEqual([]);
    expectMean(tauOf, quadrature(marginal, tauOf), 0.08);
  });

  it("flags the centred eight schools, and names the alternatives", () => {
    const centred: Fn = (z) =>
      overSchools(
        (y, se, j) =>
          logNormal(y, 50 * z[2 + j], se) + logNormal(50 * z[2 + j], 5 * z[0], tauOf(z)),
      );
    const { warnings } = run(model(10, centred));
    expect(warnings.map(({ code }) => code)).toContain("funnel");
    expect(warnings[0].message).toMatch(/non-centred.*Markov chain/);
  });

  it("fits a density that is zero off an ordered cone, with its mode on the edge", () => {
    const ordered: Fn = ([a, b, c]) => (a > b && b > c && c > 0 ? -(a + b + c) : -Infinity);
    const { share, warnings, expectMean } = run(model(3, ordered, false));
    expect(share).toBeGreaterThan(0.4);
    expect(warnings).toEqual([]);
    // The greatest of three unit exponentials.
    expectMean(([a]) => a, 11 / 6, 0.025);
  });

  it("gives the ordered characteristic roots of Hesterberg (1988, §4.3.1)", () => {
    const wishart: Fn = ([a, b, c]) =>
      a > b && b > c && c > 0
        ? Math.log((a - b) * (a - c) * (b - c)) + 5.5 * Math.log(a * b * c) - (a + b + c) / 2
        : -Infinity;
    const { share, warnings, expectMean } = run(model(3, wishart, false));
    expect(share).toBeGreaterThan(0.7);
    expect(warnings).toEqual([]);
    // By three-dimensional Gauss–Legendre quadrature, for 15 degrees of freedom.
    [23.365367, 14, 7.634633].forEach((root, j) => expectMean((z) => z[j], root, 0.08));
  });

  it.each([
    ["one tail", ([a]: number[]) => 6 - a, normalSurvival(6)],
    ["two tails", ([a]: number[]) => 5 - Math.abs(a), 2 * normalCdf(-5)],
  ])("adds components for a rare event with %s", (_, margin, truth) => {
    const event: TailEvent = {
      margin: (free, out) => out.set(out.map((_value, i) => margin(pointAt(free, i)))),
    };
    run(
      model(3, () => 0),
      [event],
    ).expectMean((z) => Number(margin(z) < 0), truth, 0.12 * truth);
  });

  it("keeps to a tiny budget, and says that it is too small", () => {
    expect(
      run(
        model(5, ([a]) => -a * a),
        [],
        100,
      ).warnings[0].code,
    ).toBe("thin-pilot");
  });

  it("refuses a likelihood that is zero everywhere", () => {
    const learn = () =>
      finish(
        learnPosterior(
          createRng(1),
          model(2, () => -Infinity),
          { samples: 10_000 },
        ),
      );
    expect(learn).toThrow(InputError);
    expect(learn).toThrow(/zero at all \d+ points/);
  });
});
