// Each case is the least that raises a warning, beside a sound one that must not.
import { expect, it } from "vitest";
import { tallyOf } from "../test/tallies.js";
import {
  estimateEfficiency,
  estimateFrom,
  estimateOutput,
  importanceSampler,
  normal,
  normalQuantile,
  simulate,
  tailMean,
  weightedDensity,
  weightedQuantile,
  withCandidates,
  withScenarios,
  type Estimate,
  type Layout,
} from "./index.js";

/** f at evenly spread ranks, in a scrambled order: a sample with no noise in its distribution. */
const atRanks = (size: number, f: (rank: number) => number) =>
  Array.from({ length: size }, (_, i) => f((((i * 7919) % size) + 0.5) / size));

const unweighted = (values: number[], layout: Partial<Layout> = {}) =>
  tallyOf(
    values.map(() => 0),
    [values],
    { keepDraws: true, ...layout },
  );

const normals = unweighted(atRanks(20_000, normalQuantile));
const coins = unweighted(
  atRanks(2000, (rank) => Number(rank < 0.5)),
  { normalization: "unnormalized" },
);

/** Weights with a Pareto tail of shape k and, below 1, a mean of 1. */
const paretoWeighted = (k: number) =>
  tallyOf(
    atRanks(4000, (rank) => Math.log(Math.abs(1 - k)) - k * Math.log(rank)),
    [atRanks(4000, (rank) => Math.sin(1e3 * rank))],
    { keepDraws: true },
  );

const target = normal({ mean: 0, sd: 1 });
const beyond = (threshold: number, centre: number) =>
  importanceSampler({
    target,
    proposal: normal({ mean: centre, sd: 1 }),
    outputs: [{ name: "p", range: [0, 1] }],
    evaluate: ([x], [p]) => p.set(x.map((value) => Number(value > threshold))),
  });
const run = { samples: 4000, seed: 1 };

function scenarioWith(secondOpinion?: { log10: number; error: number }): Estimate {
  const scenarios = [{ name: "wider", target: normal({ mean: 0, sd: 1.05 }) }];
  const tally = simulate(withScenarios(beyond(3, 3), { target, scenarios }), run);
  return estimateOutput(tally, "p@wider", { secondOpinion, estimator: "integration" });
}

function efficiencyBeyond(threshold: number): Estimate {
  const candidate = { name: "near", proposal: normal({ mean: 1, sd: 1 }) };
  const sampler = withCandidates(beyond(threshold, 1), { target, candidates: [candidate] });
  return estimateEfficiency(simulate(sampler, run), "p", candidate);
}

const opined = (factor: number) =>
  estimateOutput(coins, 0, { secondOpinion: { log10: Math.log10(0.5 * factor), error: 0.01 } });

/** The output is a parabola in the weight, which regression fits worst where the mean weight is far from 1. */
function calibratedAt(meanWeight: number): Estimate {
  const weights = atRanks(400, (rank) => 2 * meanWeight * rank);
  const tally = tallyOf(weights.map(Math.log), [weights], { keepDraws: true });
  return estimateOutput(tally, 0, { estimator: "maximum-likelihood" });
}

/** Even the lighter half of these weights spans many orders when `spread` is large. */
const spreadOut = (spread: number) =>
  tallyOf(
    atRanks(400, (rank) => spread * (Math.sin(1e4 * rank) / 2 - rank)),
    [atRanks(400, (rank) => rank)],
    { keepDraws: true },
  );
const bounded = (spread: number) =>
  estimateOutput(spreadOut(spread), 0, { estimator: "weight-bounded" });
const mean = (values: number[], layout?: Partial<Layout>) =>
  estimateOutput(unweighted(values, layout), 0);
const smoothed = (k: number) =>
  estimateOutput(paretoWeighted(k), 0, { estimator: "pareto-smoothed" });

it.each<[string, string, () => Estimate, () => Estimate]>([
  [
    "no-value",
    "unreliable",
    () => estimateFrom({ value: NaN, stdError: 1 }),
    () => estimateFrom({ value: 0, stdError: 1 }),
  ],
  [
    "no-error-bar",
    "unreliable",
    () => estimateFrom({ value: 1, stdError: null }),
    () => estimateFrom({ value: 1, stdError: 0 }),
  ],
  ["no-draws", "unreliable", () => mean([1, 2, 3], { strata: [0.5, 0.5] }), () => mean([1, 2, 3])],
  [
    "constant-output",
    "caution",
    () => mean([2, 2, 2]),
    () => mean([2, 2, 2], { outputs: [{ name: "y", range: [2, 2] }] }),
  ],
  [
    "skewed",
    "caution",
    () => mean(atRanks(1000, (rank) => 100 - Math.log(rank) ** 3)),
    () => mean(atRanks(1000, (rank) => 100 - Math.log(rank))),
  ],
  ["second-opinion", "unreliable", () => opined(2), () => opined(0.5)],
  [
    "unchecked-scenario",
    "caution",
    () => scenarioWith(),
    () => scenarioWith({ log10: -2.67, error: 0.1 }),
  ],
  ["cannot-tell", "unreliable", () => efficiencyBeyond(20), () => efficiencyBeyond(1)],
  ["far-from-regression", "unreliable", () => calibratedAt(0.6), () => calibratedAt(1.01)],
  ["pareto-k", "unreliable", () => smoothed(0.9), () => smoothed(0.2)],
  ["no-bound", "unreliable", () => bounded(300), () => bounded(1)],
  [
    "atom",
    "unreliable",
    () => weightedDensity(coins, 0, 0.9, { bandwidth: 0.2 }),
    () => weightedDensity(normals, 0, 0),
  ],
  [
    "density-edge",
    "unreliable",
    () => weightedDensity(normals, 0, 3.9, { bandwidth: 0.5 }),
    () => weightedDensity(normals, 0, 2, { bandwidth: 0.5 }),
  ],
  [
    "smoothing-bias",
    "caution",
    () => weightedDensity(normals, 0, 0, { bandwidth: 2 }),
    () => weightedDensity(normals, 0, 0, { bandwidth: 0.2 }),
  ],
  [
    "quantile-out-of-reach",
    "unreliable",
    () => weightedQuantile(normals, 0, 1 - 1e-7),
    () => weightedQuantile(normals, 0, 0.99),
  ],
  ["last-atom", "caution", () => tailMean(coins, 0, 0.9), () => tailMean(normals, 0, 0.9)],
])("raises %s as %s, and only with cause", (code, severity, faulty, sound) => {
  expect(faulty().warnings).toContainEqual(expect.objectContaining({ code, severity }));
  expect(sound().warnings).not.toContainEqual(expect.objectContaining({ code }));
});
