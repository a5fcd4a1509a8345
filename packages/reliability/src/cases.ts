import { normalSurvival, type Case } from "@is/core";

const standard = { dist: "normal", mean: 0, sd: 1 };

export function cases(): Case[] {
  const [bending, shear] = [normalSurvival(3.5), normalSurvival(4.5)];
  const failureRate = 1e-3;
  // The variance of a sum of five standard normals whose correlation is 0.5 to the power of the lag.
  const winterVariance = 5 + 2 * (4 * 0.5 + 3 * 0.5 ** 2 + 2 * 0.5 ** 3 + 0.5 ** 4);
  return [
    {
      // Q(√(2 Eb/N0)).
      name: "bpsk",
      problem: "reliability/bit-error",
      input: { modulation: "bpsk", ebN0Db: [14] },
      samples: 10_000,
      truth: { "ber@14": normalSurvival(Math.sqrt(2 * 10 ** 1.4)) },
    },
    {
      // The closed form C exp(−5b), where b solves (1 − absorption) atanh(b) = b.
      name: "half-space",
      problem: "reliability/shielding",
      input: { absorption: 0.5, depth: 5 },
      samples: 5000,
      truth: { probability: 0.002307992 },
      slack: { probability: 1e-9 },
    },
    {
      // A series system of two independent normal tails.
      name: "two-modes",
      problem: "reliability/structure",
      input: {
        variables: { x: standard, y: standard },
        modes: { bending: "x > 3.5", shear: "y > 4.5" },
      },
      samples: 10_000,
      truth: { probability: bending + shear - bending * shear, "probability@shear": shear },
    },
    {
      // The sum of ten standard normals passes ±12.303132 with this probability.
      name: "ten-taps",
      problem: "reliability/noise",
      input: { coefficients: Array.from({ length: 10 }, () => 1), threshold: 12.303132 },
      samples: 10_000,
      truth: { probability: 1e-4 },
      slack: { probability: 1e-9 },
    },
    {
      // The birth and death chain of 0, 1 or 2 failures has masses in the ratio 1 : 2λ : 2λ².
      name: "parallel-pair",
      problem: "reliability/availability",
      input: { components: 2, required: 1, failureRate, repairRate: 1, crews: 1 },
      samples: 40_000,
      truth: {
        unavailability: (2 * failureRate ** 2) / (1 + 2 * failureRate + 2 * failureRate ** 2),
        mttf: (1 + 3 * failureRate) / (2 * failureRate ** 2),
      },
    },
    {
      // With oil the only supply, an outage is a normal total demand that passes the stock.
      name: "linear-shortfall",
      problem: "reliability/fuel-inventory",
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
  ];
}
