import type { Result } from "@is/core";
import { describe, expect, it } from "vitest";
import { posterior } from "../index.js";
import exact from "./fixtures/models.json" with { type: "json" };

/** By estimate: an independent value, and its own standard error. */
type Values = Readonly<Record<string, readonly number[]>>;

/** A quantity's mean and spread are judged against its spread; a probability against itself. */
function scaleOf(key: string, values: Values): number {
  const [kind, name] = key.split("@");
  if (kind === "logEvidence") return 1;
  return values[kind === "probability" ? key : `sd@${name}`][0];
}

/** Each estimate is trusted, within four errors of its value, and its error is small. */
function expectValues({ estimates }: Result, values: Values, mostError: number): void {
  for (const [key, [truth, truthError]] of Object.entries(values)) {
    expect(estimates, key).toHaveProperty([key]);
    const { value, stdError, verdict, warnings } = estimates[key];
    const error = stdError ?? NaN;
    const distance = Math.abs((value ?? NaN) - truth) / Math.hypot(error, truthError);
    expect.soft(distance, `errors between ${key} and ${truth}`).toBeLessThan(4);
    expect.soft(error / scaleOf(key, values), `error of ${key}`).toBeLessThan(mostError);
    expect.soft(verdict, `${key}: ${JSON.stringify(warnings)}`).toBe("ok");
  }
}

/** An intercept and 19 covariates with correlations of a half, from Lehmer's generator. */
function regressionData(): Record<string, number[]> {
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const x = Array.from({ length: 20 }, (): number[] => []);
  const y = Array.from({ length: 1000 }, () => {
    const shared = uniform();
    let logit = 0;
    for (const [j, column] of x.entries()) {
      const value = j === 0 ? 1 : 2 * (shared + uniform() - 1);
      column.push(value);
      logit += (value * ((j % 5) - 2)) / 4;
    }
    return Number(uniform() < 1 / (1 + Math.exp(-logit)));
  });
  return { y, ...Object.fromEntries(x.map((column, j) => [`x${j + 1}`, column])) };
}

describe("a logistic regression with 20 coefficients and 1,000 rows", () => {
  it("agrees with a long run in NumPy", () => {
    const result = posterior({
      parameters: { beta: { dist: "normal", mean: 0, sd: 2.5, size: 20 } },
      data: regressionData(),
      logLikelihood: "bernoulli_logit_lpmf(y, dot(beta, x))",
      samples: 12_000,
      seed: 1,
    });
    expectValues(result, exact.regression, 0.02);
    expect(result.diagnostics.ess).toBeGreaterThan(4000);
  });
});

describe("two separated modes of unequal mass", () => {
  it.each([1, 2, 3])("gives each its share, 160 standard deviations apart (seed %i)", (seed) => {
    const result = posterior({
      parameters: { theta: { dist: "normal", mean: 1, sd: 2 } },
      data: { y: [8.6, 9.3, 9.1, 8.8, 9.4] },
      logLikelihood: "normal_lpdf(y, theta^2, 0.5)",
      probabilities: { negative: "theta < 0" },
      samples: 20_000,
      seed,
    });
    expectValues(result, exact.twoModes, 0.025);
  });

  it("weighs a bare density's modes by mass, though the lighter is the higher", () => {
    const names = ["a", "b", "c", "d"];
    const modes = [
      { mass: 0.8, centre: -4, sd: 1 },
      { mass: 0.2, centre: 3, sd: 0.4 },
    ];
    const logDensity = (point: Float64Array) => {
      const [p, q] = modes.map(({ mass, centre, sd }) => {
        const squares = point.reduce((sum, x) => sum + ((x - centre) / sd) ** 2, 0);
        return Math.log(mass / sd ** names.length) - squares / 2;
      });
      return Math.max(p, q) + Math.log1p(Math.exp(-Math.abs(p - q)));
    };
    const mean = modes.reduce((sum, { mass, centre }) => sum + mass * centre, 0);
    const variance = modes.reduce(
      (sum, { mass, centre, sd }) => sum + mass * (sd ** 2 + (centre - mean) ** 2),
      0,
    );
    const values: Record<string, number[]> = {
      logEvidence: [(names.length / 2) * Math.log(2 * Math.PI), 0],
    };
    for (const name of names) {
      values[`mean@${name}`] = [mean, 0];
      values[`sd@${name}`] = [Math.sqrt(variance), 0];
    }
    expectValues(posterior({ names, logDensity, samples: 20_000, seed: 1 }), values, 0.015);
  });
});

describe("the eight schools of Rubin (1981), with all ten parameters", () => {
  const data = {
    school: [1, 2, 3, 4, 5, 6, 7, 8],
    y: [28, 8, -3, 7, -1, 1, 18, 12],
    se: [15, 10, 16, 11, 9, 11, 10, 18],
  };

  it("agrees with quadrature in non-centred form", () => {
    const result = posterior({
      parameters: {
        mu: { dist: "normal", mean: 0, sd: 5 },
        tau: { dist: "half-normal", sd: 5 },
        z: { dist: "normal", mean: 0, sd: 1, size: 8 },
      },
      define: { theta: "mu + tau * z" },
      derived: Object.fromEntries(data.school.map((j) => [`theta${j}`, `theta[${j}]`])),
      data,
      logLikelihood: "normal_lpdf(y, theta[school], se)",
      samples: 40_000,
      seed: 1,
    });
    expectValues(result, exact.eightSchools, 0.015);
  });

  it.each([1, 2])("is right, or else says so, in the centred form's funnel (seed %i)", (seed) => {
    const logNormal = (x: number, mean: number, sd: number) =>
      -(((x - mean) / sd) ** 2) / 2 - Math.log(sd * Math.sqrt(2 * Math.PI));
    const { estimates } = posterior({
      names: ["mu", "tau", ...data.school.map((j) => `theta${j}`)],
      bounds: Array.from({ length: 10 }, (_, j) => [j === 1 ? 0 : -Infinity, Infinity] as const),
      logDensity: ([mu, tau, ...theta]) =>
        theta.reduce(
          (sum, t, j) => sum + logNormal(t, mu, tau) + logNormal(data.y[j], t, data.se[j]),
          logNormal(mu, 0, 5) + Math.LN2 + logNormal(tau, 0, 5),
        ),
      samples: 20_000,
      seed,
    });
    const confidentlyWrong = Object.entries(exact.eightSchools).filter(([key, [truth]]) => {
      const { value, stdError, verdict } = estimates[key];
      return verdict === "ok" && !(Math.abs((value ?? NaN) - truth) < 4 * (stdError ?? NaN));
    });
    expect(confidentlyWrong).toEqual([]);
  });
});

describe("the characteristic roots of Hesterberg (1988), section 4.3.1", () => {
  const names = ["largest", "middle", "smallest"];
  const bounds = names.map(() => [0, Infinity] as const);
  const degreesOfFreedom = 15;

  /** His (4.33), with each pair of roots taken once: the printed product takes each twice. */
  function logDensity([a, b, c]: Float64Array): number {
    const power = (degreesOfFreedom - names.length - 1) / 2;
    const repulsion = Math.log(Math.abs((a - b) * (a - c) * (b - c)));
    return repulsion + power * Math.log(a * b * c) - (a + b + c) / 2;
  }

  it("finds the ordered roots' moments and the Wishart constant", () => {
    const result = posterior({
      names,
      bounds,
      logDensity: (x) => (x[0] > x[1] && x[1] > x[2] ? logDensity(x) : -Infinity),
      samples: 20_000,
      seed: 1,
    });
    expectValues(result, exact.characteristicRoots, 0.015);
  });

  it("finds all six orderings when the roots are left unordered", () => {
    const result = posterior({
      names: ["a", "b", "c"],
      bounds,
      logDensity,
      derived: {
        largest: "max(a, b, c)",
        smallest: "min(a, b, c)",
        middle: "a + b + c - max(a, b, c) - min(a, b, c)",
      },
      samples: 20_000,
      seed: 1,
    });
    const logEvidence = [exact.characteristicRoots.logEvidence[0] + Math.log(6), 0];
    expectValues(result, { ...exact.characteristicRoots, logEvidence }, 0.015);
  });
});
