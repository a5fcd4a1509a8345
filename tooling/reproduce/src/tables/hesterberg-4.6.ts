import {
  importanceSampler,
  mixture,
  simulate,
  weightedVariance,
  type Proposal,
  type Sampler,
} from "@is/core";
import { simulated } from "../cells.js";
import { ESTIMATORS, variancesPerDraw } from "../models/estimators.js";
import { FAMILIES, squaredErrors, STATISTICS } from "../models/location-study.js";
import { ratioOfMeans } from "../replicate.js";
import type { Cell, Run, Table } from "../table.js";

type Figure = readonly [printed: string] | readonly [printed: string, truth: number, error: number];

/** A row for each statistic and a column for each estimator. From truths/hesterberg-4.6.py. */
// prettier-ignore
const FIGURES: Record<string, readonly (readonly Figure[])[]> = {
  normal: [
    [["0.62", 0.5917, 0.0040], ["0.58", 0.5479, 0.0034], ["0.58", 0.5462, 0.0035]], // mean
    [["0.64", 0.6201, 0.0037], ["0.59", 0.5703, 0.0032], ["0.59", 0.5695, 0.0032]], // 10% trim
    [["0.74", 0.6405, 0.0034], ["0.66", 0.5868, 0.0029], ["0.66", 0.5864, 0.0030]], // median
    [["0.66", 0.6086, 0.0039], ["0.61", 0.5616, 0.0033], ["0.61", 0.5604, 0.0033]], // Huber2
    [["0.68", 0.6326, 0.0036], ["0.62", 0.5807, 0.0031], ["0.62", 0.5801, 0.0031]], // Huber1
  ],
  Cauchy: [
    [["0.55"], ["0.55"], ["0.55"]], // mean
    [["0.67"], ["0.65"], ["0.65"]], // 10% trim
    [["0.49", 0.4745, 0.0071], ["0.48", 0.4703, 0.0070], ["0.48", 0.4666, 0.0070]], // median
    [["0.51", 0.5714, 0.0059], ["0.48", 0.5452, 0.0057], ["0.48", 0.5443, 0.0057]], // Huber2
    [["0.55", 0.5465, 0.0056], ["0.53", 0.5250, 0.0055], ["0.53", 0.5250, 0.0055]], // Huber1
  ],
  slash: [
    [["0.34"], ["0.34"], ["0.34"]], // mean
    [["0.32"], ["0.32"], ["0.32"]], // 10% trim
    [["0.41", 0.5143, 0.0060], ["0.38", 0.4672, 0.0053], ["0.37", 0.4602, 0.0052]], // median
    [["0.42", 0.4781, 0.0068], ["0.41", 0.4571, 0.0064], ["0.41", 0.4570, 0.0064]], // Huber2
    [["0.38", 0.4826, 0.0057], ["0.36", 0.4539, 0.0053], ["0.36", 0.4530, 0.0053]], // Huber1
  ],
  contaminated: [
    [["0.47", 0.5167, 0.0047], ["0.40", 0.4268, 0.0038], ["0.40", 0.4198, 0.0037]], // mean
    [["0.60", 0.5616, 0.0048], ["0.52", 0.4816, 0.0040], ["0.52", 0.4790, 0.0039]], // 10% trim
    [["0.74", 0.6419, 0.0039], ["0.65", 0.5451, 0.0033], ["0.64", 0.5388, 0.0032]], // median
    [["0.57", 0.5773, 0.0049], ["0.50", 0.4900, 0.0041], ["0.50", 0.4853, 0.0040]], // Huber2
    [["0.68", 0.6132, 0.0041], ["0.59", 0.5233, 0.0034], ["0.59", 0.5188, 0.0033]], // Huber1
  ],
};

const INFINITE =
  "the squared error has infinite variance with or without pooling, so no ratio exists.";

const pool = mixture(Object.values(FAMILIES).map((proposal) => ({ share: 1, proposal })));

/** For each statistic: one draw's variance under the target, then under each pooled estimator. */
function variances(sampler: Sampler, samples: number, seed: string): number[][] {
  const tally = simulate({ ...sampler, keepDraws: true }, { samples, seed });
  return STATISTICS.map((statistic) => [
    weightedVariance(tally, statistic).value ?? NaN,
    ...variancesPerDraw(tally, statistic),
  ]);
}

function cellsOf(family: string, target: Proposal, { seed, work }: Run): Cell[] {
  const outputs = STATISTICS.map((name) => ({ name }));
  const sampler = importanceSampler({ target, proposal: pool, outputs, evaluate: squaredErrors });
  // Both variances come from the same draws, so that a rare large error moves both alike.
  const runs = Array.from({ length: 60 }, (_, index) =>
    variances(sampler, work(6400), `${seed}/${family}/${index}`),
  );
  return FIGURES[family].flatMap((row, s) =>
    row.map((figure, e): Cell => {
      const label = `${family}, ${STATISTICS[s]}, ${ESTIMATORS[e]}`;
      if (figure.length === 1) return { label, printed: figure[0], untested: INFINITE };
      const [printed, value, stdError] = figure;
      // The pool has four times the draws.
      const ours = ratioOfMeans(
        runs.map((run) => run[s][e + 1] / 4),
        runs.map((run) => run[s][0]),
      );
      const truth = { value, stdError, how: "NumPy, 250,000 samples from each distribution" };
      return simulated(label, printed, truth, ours, 0.03);
    }),
  );
}

export const table: Table = {
  title: "Hesterberg (1988), table 4.6",
  setup:
    "Estimating the mean square error of a statistic of 20 values: the variance when equal samples " +
    "from four distributions are pooled, over that from one distribution's own sample. " +
    "The print is one run of 1,000 samples from each.",
  slow: true,
  compute: (run) =>
    Object.entries(FAMILIES).flatMap(([family, target]) => cellsOf(family, target, run)),
};
