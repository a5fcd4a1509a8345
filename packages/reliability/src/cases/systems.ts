import { normalSurvival, type Case } from "@is/core";

const standard = { dist: "normal", mean: 0, sd: 1 };

export function structureCases(): Case[] {
  const problem = "reliability/structure";
  const [bending, shear] = [normalSurvival(3.5), normalSurvival(4.5)];
  const [corner, spread] = [normalSurvival(3) ** 2, Math.hypot(0.1, 0.2)];
  const beta = 1 / spread;
  return [
    {
      // A series system of two independent normal tails.
      name: "two-modes",
      problem,
      input: {
        variables: { x: standard, y: standard },
        modes: { bending: "x > 3.5", shear: "y > 4.5" },
      },
      samples: 10_000,
      truth: { probability: bending + shear - bending * shear, "probability@shear": shear },
    },
    {
      // Independent normal tails again, with an `and` and an `or`.
      name: "compound-modes",
      problem,
      input: {
        variables: { x: standard, y: standard, z: standard },
        modes: { cables: "x > 3 and y > 3", sway: "z > 3.5 or z < -4.5" },
      },
      samples: 10_000,
      truth: { "probability@cables": corner, "probability@sway": bending + shear },
    },
    {
      // The log of strength over load is normal.
      name: "lognormal-margin",
      problem,
      input: {
        variables: {
          strength: { dist: "lognormal", meanLog: 2, sdLog: 0.1 },
          load: { dist: "lognormal", meanLog: 1, sdLog: 0.2 },
        },
        modes: { yielding: "load > strength" },
      },
      samples: 5000,
      truth: {
        beta,
        "d(probability)/d(load.meanLog)":
          Math.exp(-(beta ** 2) / 2) / Math.sqrt(2 * Math.PI) / spread,
      },
    },
  ];
}

/** Values that are given as numbers are from the whole Markov chain: see truths.py. */
export function availabilityCases(): Case[] {
  const problem = "reliability/availability";
  const failureRate = 1e-3;
  return [
    {
      // The birth and death chain of 0, 1 or 2 failures has masses in the ratio 1 : 2λ : 2λ².
      name: "parallel-pair",
      problem,
      input: { components: 2, required: 1, failureRate, repairRate: 1, crews: 1 },
      samples: 40_000,
      truth: {
        unavailability: (2 * failureRate ** 2) / (1 + 2 * failureRate + 2 * failureRate ** 2),
        mttf: (1 + 3 * failureRate) / (2 * failureRate ** 2),
      },
    },
    {
      name: "unequal-groups",
      problem,
      input: {
        components: [
          { count: 4, failureRate: 1e-4, repairRate: 0.1 },
          { count: 2, failureRate: 5e-4, repairRate: 0.25 },
        ],
        required: 3,
        crews: 2,
      },
      samples: 5000,
      truth: { unavailability: 2.604950382e-10, mttf: 19260171591 },
    },
    {
      name: "often-down",
      problem,
      input: { components: 12, required: 3, failureRate: 0.2, repairRate: 1 },
      samples: 3000,
      truth: { unavailability: 7.860225488e-7, mttf: 141762.29 },
    },
  ];
}

export function fuelCases(): Case[] {
  const problem = "reliability/fuel-inventory";
  // The variance of a sum of five standard normals whose correlation is 0.5 to the power of the lag.
  const winterVariance = 5 + 2 * (4 * 0.5 + 3 * 0.5 ** 2 + 2 * 0.5 ** 3 + 0.5 ** 4);
  return [
    {
      // With oil the only supply, an outage is a normal total demand that passes the stock.
      name: "linear-shortfall",
      problem,
      input: {
        oil: 6500,
        gasDemand: { mean: 1000, sd: 100, correlation: 0.5, perDegreeDay: 0 },
        electricDemand: { mean: 0, sd: 0, perDegreeDay: 0 },
        gas: { purchases: 0, initial: 0 },
        hydro: { mean: 0 },
        nuclear: { capacity: 0 },
        sampling: { level: 0.99999 },
      },
      samples: 3000,
      truth: { outageProbability: normalSurvival(15 / Math.sqrt(winterVariance)) },
    },
    {
      // 4,000,000 plain winters, with their standard errors: see fuel-inventory/fixtures.
      name: "default-winter",
      problem,
      input: { curve: [1200], thresholds: [] },
      samples: 3000,
      truth: { outageProbability: 0.0101245, totalCost: 1264.04, "gasInventory@jan": 488.856 },
      slack: { outageProbability: 5e-5, totalCost: 0.96, "gasInventory@jan": 0.14 },
    },
  ];
}
