import { createRng, normalSurvival, piloted } from "@is/core";
import { expect, test } from "vitest";
import { toColumns } from "../columns.js";
import { doubts } from "./doubts.js";
import { Hits } from "./hits.js";
import { beyond } from "./mixture/component.js";
import { Probe } from "./probe.js";

/** The doubts about a proposal for x₁ > 4 or x₂ > 4 that aims at the first alone. */
const doubtsGiven = piloted(function* (chainEnds: number[][], findings = {}) {
  const margins = ([x, y], [first, second]): void => {
    first.set(x.map((z) => 4 - z));
    second.set(y.map((z) => 4 - z));
  };
  const [rng, probe] = [createRng(1), new Probe({ dimension: 2, branches: 2, margins })];
  const [hits, proposal] = [new Hits(probe), [beyond([4, 0], 1)]];
  yield* hits.draw(rng, proposal, 200);
  const logProbability = Math.log(2 * normalSurvival(4));
  const values = new Float64Array(chainEnds.length);
  const descent = {
    points: toColumns(chainEnds, 2),
    values,
    reached: true,
    logProbability,
    error: 0.3,
  };
  const found = { descent, modes: [[4, 0]], logProbability, openBranches: [], ...findings };
  const remedy = (factor: number): string => `Use ${Math.ceil(factor)} times as many.`;
  const cloud = hits.cloud(rng);
  return doubts(rng, {
    probe,
    hits,
    found,
    cloud,
    proposal,
    draws: 5000,
    planned: 5000,
    remedy,
  } as never);
});

const ON_FIRST = [
  [4.2, 0.5],
  [4.1, -1],
];

test("none is raised if the chains end where the proposal draws", () => {
  expect(doubtsGiven(ON_FIRST)).toEqual([]);
});

test("warns when chains reach modes that the proposal does not", () => {
  const [doubt] = doubtsGiven([...ON_FIRST, [0, 4.2], [-1, 4.1]]);
  expect(doubt).toMatchObject({ code: "unfitted-mode", severity: "caution", scope: "output" });
  expect(doubt.message).toContain("50%");
});

test("an unsearched branch counts unless the pilot's draws have filled it", () => {
  expect(doubtsGiven(ON_FIRST, { openBranches: [0] })).toEqual([]);
  const [doubt] = doubtsGiven(ON_FIRST, { openBranches: [0, 1] });
  expect(doubt).toMatchObject({
    code: "unsearched",
    message: expect.stringContaining("1 of the 2 branches"),
  });
});

test("a search that was cut short counts if its last modes mattered", () => {
  expect(doubtsGiven(ON_FIRST, { cutShort: [[0, 7]] })).toEqual([]);
  expect(doubtsGiven(ON_FIRST, { cutShort: [[0, 4.3]] })).toMatchObject([{ code: "unsearched" }]);
});
