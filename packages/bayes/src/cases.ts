import { normalCdf, normalQuantile, type Case } from "@is/core";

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

/** The posterior of the mean of unit normal data under a normal prior, and the log evidence. */
function conjugate(prior: { mean: number; sd: number }, data: readonly number[]) {
  let [mean, variance, logEvidence] = [prior.mean, prior.sd ** 2, 0];
  for (const y of data) {
    logEvidence += normalLogDensity(y - mean, variance + 1);
    mean += ((y - mean) * variance) / (variance + 1);
    variance /= variance + 1;
  }
  return { mean, sd: Math.sqrt(variance), logEvidence };
}

/** Other priors, power-scaling and leave-one-out, which a conjugate model has in closed form. */
function normalMeanSensitivity(): Case {
  const y = [1.2, 0.4, 2.1, 1.7, 0.9, 1.5];
  const prior = { mean: 0, sd: 1 };
  const others = { wide: { mean: 0, sd: 10 }, narrow: { mean: 1, sd: 0.05 } };
  const { mean, sd, logEvidence } = conjugate(prior, y);
  const underOthers = Object.entries(others).flatMap(([name, other]) => {
    const exact = conjugate(other, y);
    return [
      [`mean@mu@${name}`, exact.mean],
      [`sd@mu@${name}`, exact.sd],
      [`probability@high@${name}`, normalCdf((exact.mean - 1) / exact.sd)],
      [`logEvidence@${name}`, exact.logEvidence],
    ];
  });
  const elpd = y.reduce(
    (sum, _, row) => sum + logEvidence - conjugate(prior, y.toSpliced(row, 1)).logEvidence,
    0,
  );
  const fitted = y.reduce((sum, value) => sum + normalLogDensity(value - mean, 1 + sd ** 2), 0);
  // A power on the prior multiplies its precision, and one on the likelihood the data's.
  const priorSlope = (sd * (prior.mean - mean)) / prior.sd ** 2;
  return {
    name: "normal-mean-sensitivity",
    problem: "bayes/posterior",
    input: {
      parameters: { mu: { dist: "normal", ...prior } },
      data: { y },
      logLikelihood: "normal_lpdf(y, mu, 1)",
      probabilities: { high: "mu > 1" },
      priors: { wide: { mu: others.wide }, narrow: { mu: others.narrow } },
      powerScaling: true,
      loo: true,
    },
    samples: 6000,
    truth: {
      ...Object.fromEntries(underOthers),
      "priorSensitivity@mu": priorSlope,
      "likelihoodSensitivity@mu": -priorSlope,
      elpd,
      pLoo: fitted - elpd,
    },
  };
}

/** A logistic dose response. fixtures/cases.py gives the true values, by quadrature. */
const BIOASSAY: Case = {
  name: "bioassay",
  problem: "bayes/posterior",
  input: {
    parameters: {
      a: { dist: "normal", mean: 0, sd: 10 },
      b: { dist: "normal", mean: 0, sd: 10 },
    },
    data: { dose: [-0.86, -0.3, -0.05, 0.73], deaths: [0, 1, 3, 5] },
    logLikelihood: "deaths * (a + b * dose) - 5 * log(1 + exp(a + b * dose))",
    derived: { risk: "1 / (1 + exp(-a))" },
    probabilities: { protective: "b < 0" },
    quantiles: [0.5],
    correlations: true,
  },
  samples: 8000,
  truth: {
    "mean@a": 0.95579127,
    "sd@a": 0.93397199,
    "mean@b": 8.8932833,
    "sd@b": 3.9326648,
    "lower@b": 2.9666682,
    "quantile@b,0.5": 8.318826,
    "upper@b": 17.983047,
    "mean@risk": 0.6908276,
    "correlation@a,b": 0.58193872,
    "probability@protective": 7.4828144e-6,
    logEvidence: -9.7971582,
  },
};

export function cases(): Case[] {
  return [BIOASSAY, normalMeanSensitivity(), normalMeanLoo()];
}
