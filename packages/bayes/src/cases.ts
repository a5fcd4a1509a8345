import { normalQuantile, type Case } from "@is/core";

const normalLogDensity = (deviation: number, variance: number): number =>
  -(deviation ** 2 / variance + Math.log(2 * Math.PI * variance)) / 2;

/**
 * Unit normal observations whose mean has a flat prior. The draws are evenly spread quantiles of
 * the posterior, and the prediction of one observation from the others is normal.
 */
function normalMeanLoo(): Case {
  const y = [-1.2, -0.8, -0.5, -0.3, 0, 0.1, 0.4, 0.6, 0.9, 1.3];
  const [n, count] = [y.length, 1000];
  const total = y.reduce((sum, value) => sum + value);
  const means = Array.from(
    { length: count },
    (_, s) => total / n + normalQuantile((s + 0.5) / count) / Math.sqrt(n),
  );
  const columns = y.map((value, i) => [
    `log_lik.${i + 1}`,
    means.map((mean) => normalLogDensity(value - mean, 1)),
  ]);
  const elpd = y.reduce(
    (sum, value) => sum + normalLogDensity(value - (total - value) / (n - 1), n / (n - 1)),
    0,
  );
  return {
    name: "normal-mean",
    problem: "bayes/loo",
    input: { draws: Object.fromEntries(columns), relativeEfficiency: 1 },
    truth: { elpd },
  };
}

export function cases(): Case[] {
  return [
    {
      // A logistic dose response, by quadrature over both parameters.
      name: "bioassay",
      problem: "bayes/posterior",
      input: {
        parameters: {
          a: { dist: "normal", mean: 0, sd: 10 },
          b: { dist: "normal", mean: 0, sd: 10 },
        },
        data: { dose: [-0.86, -0.3, -0.05, 0.73], deaths: [0, 1, 3, 5] },
        logLikelihood: "deaths * (a + b * dose) - 5 * log(1 + exp(a + b * dose))",
      },
      samples: 8000,
      truth: {
        "mean@a": 0.95579127,
        "sd@a": 0.93397199,
        "mean@b": 8.8932833,
        "sd@b": 3.9326648,
        logEvidence: -9.7971582,
      },
      slack: { logEvidence: 1e-4 },
    },
    normalMeanLoo(),
  ];
}
