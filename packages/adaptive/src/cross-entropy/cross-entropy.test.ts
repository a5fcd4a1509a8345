import { createRng } from "@is/core";
import { checkProposal } from "@is/plugin-kit";
import { expect, it } from "vitest";
import { crossEntropy, learntDensity, type RareEvent } from "../index.js";

const beyond = (level: number): RareEvent => ({
  dimension: 3,
  branches: 1,
  margins: ([x], [out]) => out.set(x.map((value) => level - value)),
});

it.each([1, 0.7])("draws from the density that it states, with smoothing %f", (smoothing) => {
  const { proposal, warnings } = crossEntropy(createRng(1), beyond(4), {
    samples: 20_000,
    smoothing,
  });
  expect(warnings).toEqual([]);
  expect(checkProposal(learntDensity(proposal), { seed: 1 }).failures).toEqual([]);
});

it("keeps to its budget, and says so when the event is out of reach", () => {
  const { evaluations, warnings } = crossEntropy(createRng(1), beyond(100), { samples: 2000 });
  expect(evaluations).toBeLessThanOrEqual(1000);
  expect(warnings.map(({ code }) => code)).toEqual(["unsettled-fit"]);
});

it("refuses a smoothing of 0", () => {
  expect(() => crossEntropy(createRng(1), beyond(4), { samples: 2000, smoothing: 0 })).toThrow(
    /smoothing is 0/,
  );
});
