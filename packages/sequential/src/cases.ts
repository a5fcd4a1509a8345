import type { Case } from "@is/core";

/** The Kalman filter of the linear Gaussian model below. */
function kalman(observations: readonly number[]): Case["truth"] {
  let [mean, variance, logLikelihood] = [0, 1, 0];
  for (const y of observations) {
    [mean, variance] = [0.9 * mean, 0.81 * variance + 0.25];
    const spread = variance + 1;
    logLikelihood -= ((y - mean) ** 2 / spread + Math.log(2 * Math.PI * spread)) / 2;
    [mean, variance] = [mean + (variance / spread) * (y - mean), variance / spread];
  }
  return { logLikelihood, "mean@x": mean };
}

export function cases(): Case[] {
  const y = [0.3, -0.4, 1.1, 1.9, 0.8, 1.4, 2.2, 0.9];
  const linearGaussian = {
    initial: { x: { dist: "normal", mean: 0, sd: 1 } },
    noise: { w: { dist: "normal", mean: 0, sd: 0.5 } },
    transition: { x: "0.9 * x + w" },
    logLikelihood: "-(y - x)^2 / 2 - log(2 * pi) / 2",
    data: { y },
    particles: 100,
  };
  const filter = { problem: "sequential/filter", samples: 200, truth: kalman(y) };
  const autoregression = {
    start: { x: 0 },
    noise: { w: { dist: "normal", mean: 0, sd: 1 } },
    transition: { x: "0.8 * x + w" },
    level: "x",
    threshold: 6,
    horizon: 20,
  };
  // By quadrature, a step at a time: see cases.py.
  const passage = { problem: "sequential/splitting", truth: { probability: 1.818966901e-3 } };
  const odds = 0.7 / 0.3;
  return [
    { name: "linear-gaussian", ...filter, input: linearGaussian },
    {
      name: "guided-filter",
      ...filter,
      input: {
        ...linearGaussian,
        shift: { w: "0.4 * (y - 0.9 * x)" },
        particles: 30,
        resampling: "residual",
        resampleBelow: 1,
      },
    },
    { name: "learnt-levels", ...passage, input: autoregression, samples: 15_000 },
    {
      name: "given-importance",
      ...passage,
      input: {
        ...autoregression,
        logImportance: "0.16 * max(x, 0)^2",
        shift: { w: "0.2 * max(x, 0)" },
      },
      samples: 5000,
    },
    {
      // The gambler's ruin, in closed form.
      name: "queue-overflow",
      problem: "sequential/splitting",
      input: {
        start: { queue: 1 },
        noise: { arrival: { dist: "bernoulli", p: 0.3 } },
        transition: { queue: "queue + 2 * arrival - 1" },
        level: "queue",
        threshold: 12,
        stop: "queue <= 0",
      },
      samples: 8000,
      truth: { probability: (odds - 1) / (odds ** 12 - 1) },
    },
    {
      // A standard normal x, and y of mean x. The last factor is exp(y), which moves x by 1 and y by 2.
      name: "tilted-pair",
      problem: "sequential/partition",
      input: {
        steps: [
          {
            variable: "x",
            domain: ["-inf", "inf"],
            logDensity: "-x^2 / 2",
            outputs: { square: "x^2" },
          },
          {
            variable: "y",
            domain: ["-inf", "inf"],
            logDensity: "y - (y - x)^2 / 2",
            outputs: { square: "y^2" },
          },
        ],
      },
      samples: 10_000,
      truth: {
        "square@t=1": 1,
        "logNormalizer@t=1": Math.log(2 * Math.PI) / 2,
        "square@t=2": 6,
        "logNormalizer@t=2": Math.log(2 * Math.PI) + 1,
      },
    },
  ];
}
