import { normalSurvival, type Case } from "@is/core";
import { event, hardCases, methodCases } from "./event-cases.js";
import { tnoCases } from "./tno-cases.js";

const standard = { dist: "normal", mean: 0, sd: 1 };

export function cases(): Case[] {
  const midpoints = Array.from({ length: 1000 }, (_, i) => (i + 0.5) / 1000);
  return [
    event("normal-tail", { variables: { x: standard }, event: "x > 5" }, 5000, normalSurvival(5)),
    {
      // The exponential forgets: past 10, the excess again has a mean of 1.
      name: "exponential-excess",
      problem: "model/expectation",
      input: {
        variables: { x: { dist: "exponential", rate: 1 } },
        outputs: { mean: "x", excess: "max(x - 10, 0)" },
      },
      samples: 5000,
      truth: { mean: 1, excess: Math.exp(-10) },
    },
    {
      // The gamma density of shape 3, without its divisor Γ(3).
      name: "unnormalised-density",
      problem: "model/expectation",
      input: { density: "x^2 * exp(-x)", domain: { x: [0, null] }, outputs: { mean: "x" } },
      samples: 5000,
      truth: { mean: 3, normalizingConstant: 2 },
    },
    {
      // Evenly spread points of the unit interval, weighted to the density 2x.
      name: "triangular-weights",
      problem: "model/weighted-sample",
      input: {
        data: { x: midpoints, w: midpoints.map((x) => 2 * x) },
        weight: "w",
        outputs: ["x"],
      },
      truth: { x: 2 / 3 },
    },
    ...methodCases(),
    ...hardCases(),
    ...tnoCases(),
  ];
}
