import type { Case } from "@is/core";

const problem = "finance/ruin";

export function ruinCases(): Case[] {
  // The walk's density, carried forward step by step on a grid.
  const uniformWalk = {
    problem,
    input: { capital: 30, step: { dist: "uniform", min: -1.9, max: 2 }, horizon: 100 },
    samples: 4000,
    truth: { probability: 0.001760371338 },
  };
  const root = 0.5;
  const odds = 0.45 / 0.55;
  return [
    { name: "uniform-walk", ...uniformWalk },
    {
      name: "self-normalized",
      ...uniformWalk,
      input: { ...uniformWalk.input, estimator: "self-normalized" },
      samples: 30_000,
    },
    {
      // (1 − R) exp(−R × capital), with the premium that gives Lundberg's root R.
      name: "exponential-claims",
      problem,
      input: {
        capital: 40,
        premium: -Math.log(1 - root) / root,
        step: { dist: "exponential", rate: 1 },
        subtract: true,
      },
      samples: 2000,
      truth: { probability: (1 - root) * Math.exp(-root * 40) },
    },
    {
      // The gambler's ruin, in closed form.
      name: "two-barriers",
      problem,
      input: {
        capital: 20,
        target: 25,
        step: { dist: "discrete", values: [-1, 1], probabilities: [0.45, 0.55] },
      },
      samples: 2000,
      truth: { probability: (odds ** 20 - odds ** 25) / (1 - odds ** 25) },
    },
    {
      // A recursion over the reserve on a grid: see truths.py.
      name: "lognormal-claims",
      problem,
      input: {
        capital: 100,
        premium: 2,
        step: { dist: "lognormal", meanLog: 0, sdLog: 1 },
        subtract: true,
        horizon: 20,
      },
      samples: 5000,
      truth: { probability: 4.062976e-5 },
    },
  ];
}
