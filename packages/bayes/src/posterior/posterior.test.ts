import { InputError, type Estimate } from "@is/core";
import { describe, expect, it } from "vitest";
import { fitDoubt } from "./fit-check.js";
import { posterior } from "./problem.js";

function expectNear(estimate: Estimate, truth: number, largestError: number): void {
  expect(estimate.verdict).toBe("ok");
  expect(estimate.stdError).toBeLessThan(largestError);
  expect(Math.abs((estimate.value ?? NaN) - truth)).toBeLessThan(4.5 * (estimate.stdError ?? 0));
}

// One observation, 3, of a + b with unit noise. The posterior is normal, with means 1, variances
// 2/3 and covariance −1/3, and the evidence is the density of N(0, 3) at 3.
const linear = {
  parameters: { a: { dist: "normal", mean: 0, sd: 1 }, b: { dist: "normal", mean: 0, sd: 1 } },
  data: { y: [3] },
  logLikelihood: "-0.5 * log(2 * pi) - (y - a - b)^2 / 2",
  samples: 20_000,
  seed: 1,
} as const;
const SD = Math.sqrt(2 / 3);
const LOG_EVIDENCE = -0.5 * Math.log(6 * Math.PI) - 1.5;
/** Φ(−6), from SciPy. */
const SIX_SIGMA = 9.865876450376946e-10;

describe("a normal posterior", () => {
  it("has the moments, quantiles, correlation and evidence of its closed form", () => {
    const { estimates, evaluations } = posterior({
      ...linear,
      derived: { total: "a + b" },
      quantiles: [0.5],
      level: 0.9,
      correlations: [
        ["a", "b"],
        ["a", "total"],
      ],
    });
    expect(evaluations).toBe(20_000);
    expectNear(estimates["mean@a"], 1, 0.012);
    expectNear(estimates["sd@b"], SD, 0.01);
    expectNear(estimates["mean@total"], 2, 0.012);
    expectNear(estimates["lower@a"], 1 - 1.644853627 * SD, 0.025);
    expectNear(estimates["upper@total"], 2 + 1.644853627 * SD, 0.025);
    expectNear(estimates["quantile@b,0.5"], 1, 0.015);
    expectNear(estimates["correlation@a,b"], -0.5, 0.01);
    expectNear(estimates["correlation@a,total"], 0.5, 0.01);
    expectNear(estimates.logEvidence, LOG_EVIDENCE, 0.01);
    expect(estimates["mean@a"].scale).toBe(estimates["sd@a"].value);
  });

  it("reaches a rare event, and the complement of a nearly certain one", () => {
    const { estimates } = posterior({
      ...linear,
      derived: { score: "(a - 1) / sqrt(2 / 3)" },
      probabilities: { far: "abs(score) > 6", sure: "b < 1 + 6 * sqrt(2 / 3)" },
      samples: 30_000,
    });
    expectNear(estimates["probability@far"], 2 * SIX_SIGMA, 0.2 * SIX_SIGMA);
    expectNear(estimates["probability@sure"], 1 - SIX_SIGMA, 0.15 * SIX_SIGMA);
  });

  it("keeps an evidence that underflows", () => {
    const { estimates } = posterior({ ...linear, logLikelihood: `${linear.logLikelihood} - 5000` });
    expectNear(estimates.logEvidence, LOG_EVIDENCE - 5000, 0.01);
  });

  it("offers equally weighted draws", () => {
    const { tables } = posterior({ ...linear, resample: { count: 4000 } });
    const table = tables?.resampled() ?? {};
    expect(Object.keys(table)).toEqual(["a", "b"]);
    const half = Float64Array.from(table.a as ArrayLike<number>).subarray(0, 2000);
    const mean = half.reduce((sum, x) => sum + x) / 2000;
    expect(Math.abs(mean - 1)).toBeLessThan((5 * SD) / Math.sqrt(2000));
  });

  it("answers another prior from the same draws", () => {
    const { estimates } = posterior({ ...linear, priors: { moved: { a: { mean: 0.6 } } } });
    expectNear(estimates["mean@a@moved"], 1.4, 0.02);
  });

  it("counts a logPrior term with the prior when it scales powers", () => {
    // One prior of precision 4, written in two ways.
    const common = {
      logLikelihood: "-(5 - a)^2 / 2",
      powerScaling: true,
      samples: 10_000,
      seed: 1,
    };
    const whole = posterior({ ...common, parameters: { a: { dist: "normal", mean: 0, sd: 0.5 } } });
    const split = posterior({
      ...common,
      parameters: { a: linear.parameters.a },
      logPrior: "-1.5 * a^2",
    });
    for (const name of ["priorSensitivity@a", "likelihoodSensitivity@a"]) {
      const [one, other] = [whole.estimates[name], split.estimates[name]];
      const error = Math.hypot(one.stdError ?? NaN, other.stdError ?? NaN);
      expect(error).toBeLessThan(0.1);
      expect(Math.abs((one.value ?? NaN) - (other.value ?? NaN))).toBeLessThan(4.5 * error);
    }
  });

  it.each([
    [{ derived: { bad: "log(a)" } }, ["derived", "bad"], /NaN at a = -/],
    [{ derived: { bad: "a + c" } }, ["derived", "bad"], /Unknown name "c"/],
    [{ derived: { a: "2 * b" } }, ["derived", "a"], /another name/],
    [{ probabilities: { bad: "a + b" } }, ["probabilities", "bad"], /condition/],
    [{ correlations: [["a", "c"] as const] }, ["correlations", 0], /no parameter/],
    [{ level: 95 }, ["level"], /between 0 and 1/],
  ])("refuses %j", (fields, path, message) => {
    const run = () => posterior({ ...linear, ...fields });
    expect(run).toThrow(InputError);
    expect(run).toThrow(expect.objectContaining({ path, message: expect.stringMatching(message) }));
  });
});

it("integrates a bare log density", () => {
  // A gamma density of shape 5 and rate 2, less its constant 2⁵ / 4!.
  const { estimates } = posterior({
    names: ["rate"],
    logDensity: ([rate]) => 4 * Math.log(rate) - 2 * rate,
    bounds: [[0, Infinity]],
    derived: { wait: "1 / rate" },
    samples: 20_000,
    seed: 1,
  });
  expectNear(estimates["mean@rate"], 2.5, 0.015);
  expectNear(estimates["mean@wait"], 0.5, 0.005);
  expectNear(estimates.logEvidence, Math.log(24 / 32), 0.01);
});

it("does not vouch for a mean that does not exist", () => {
  const { estimates } = posterior({
    ...linear,
    parameters: { ...linear.parameters, c: { dist: "cauchy", location: 0, scale: 1 } },
  });
  expect(estimates["mean@c"].verdict).not.toBe("ok");
  expect(estimates["sd@c"].verdict).not.toBe("ok");
  expectNear(estimates["upper@c"], Math.tan(0.475 * Math.PI), 1);
});

it("names the alternative when few draws count", () => {
  const evidence = posterior(linear).estimates.logEvidence;
  const doubtAt = (ess: number) =>
    fitDoubt(20_000, { ess, paretoK: 0, meanWeight: null }, evidence);
  expect(doubtAt(5000)).toBeNull();
  expect(doubtAt(300)?.severity).toBe("caution");
  expect(doubtAt(40)?.severity).toBe("unreliable");
  expect(doubtAt(40)?.message).toMatch(/Markov chain/);
});
