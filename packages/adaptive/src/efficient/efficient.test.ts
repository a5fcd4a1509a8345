import { createRng } from "@is/core";
import { checkProposal } from "@is/plugin-kit";
import { expect, it } from "vitest";
import { efficientDensities, efficientSampling } from "../index.js";

const { proposal } = efficientSampling(
  createRng(1),
  [
    { family: "gamma", shape: 1, rate: 2 },
    { family: "normal", mean: 1, sd: 2 },
  ],
  {
    dimension: 2,
    outputs: 1,
    evaluate: ([x, y], [out]) => out.set(x.map((value, i) => value ** 3 * Math.exp(y[i] / 2))),
  },
  { samples: 10_000 },
);

it("recovers the zero-variance density when the family holds it", () => {
  expect(proposal.fit).toEqual([
    { family: "gamma", shape: expect.closeTo(4, 5), rate: expect.closeTo(2, 5) },
    { family: "normal", mean: expect.closeTo(3, 5), sd: expect.closeTo(2, 5) },
  ]);
});

it("draws from the density that it states", () => {
  expect(checkProposal(efficientDensities(proposal).proposal, { seed: 1 }).failures).toEqual([]);
});
