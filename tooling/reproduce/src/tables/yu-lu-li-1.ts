import { chunkRunner, createEstimator, estimateOutput } from "@is/core";
import { quadrature, simulated } from "../cells.js";
import { bumpSampler } from "../models/bump.js";
import { replicate } from "../replicate.js";
import type { Cell, Run, Table } from "../table.js";

const DRAWS = 10_000;
const SIMULATED = "NumPy, 2,000 experiments";
const SEARCH = "The paper gives no search. Ours drops the largest weights until the test passes.";

function defensiveCell(share: number, printed: string, value: number, { seed, work }: Run): Cell {
  const run = chunkRunner(bumpSampler(share), `${seed}/${share}`);
  // The estimate is unbiased, so each run's own variance measures the mean square error.
  const [ours] = replicate(Math.max(30, work(100)), (index) => {
    const tally = run({ index, counts: [DRAWS] });
    return [DRAWS * (estimateOutput(tally, 0, { estimator: "integration" }).stdError ?? NaN) ** 2];
  });
  const note = "The true value is the same at every n, although the printed one grows.";
  return simulated(`defensive share ${share}: NMSE`, printed, quadrature(value), ours, 0.01, note);
}

function boundedCells({ seed, work }: Run): Cell[] {
  const run = chunkRunner({ ...bumpSampler(0), keepDraws: true }, seed);
  const methods = [{ level: 0.05 }, { level: 0.01 }, { bound: 399 }].map((options) =>
    createEstimator("weight-bounded", options),
  );
  const [plain, at5, bound5, at1, bound1, fixed] = replicate(work(400), (index) => {
    const tally = run({ index, counts: [DRAWS] });
    return ["integration", ...methods].flatMap((estimator) => {
      const { value, details } = estimateOutput(tally, 0, { estimator });
      const error = DRAWS * ((value ?? NaN) - 1) ** 2;
      return details ? [error, Number(details.bound ?? NaN)] : [error];
    });
  });
  const searched = [
    ["5%: NMSE", "1.479e-4", 0.1899, 0.0115, at5, 0.05],
    ["5%: mean bound", "366", 27.267, 0.289, bound5, 0.9],
    ["1%: NMSE", "4.070e-5", 0.06413, 0.003, at1, 0.015],
    ["1%: mean bound", "399", 35.516, 0.341, bound1, 1.1],
  ] as const;
  return [
    {
      label: "plain importance sampling: NMSE",
      printed: "0.144",
      ours: plain,
      untested: "The true value is infinite, through draws too rare for any run to meet.",
    },
    ...searched.map(([label, printed, value, stdError, ours, mostError]) => ({
      label: `weight-bounded at ${label}`,
      printed,
      truth: { value, stdError, how: SIMULATED },
      ours,
      mostError,
      note: SEARCH,
    })),
    {
      label: "weight-bounded at the printed bound, 399: NMSE",
      printed: "4.070e-5",
      truth: { value: 3.73e-5, how: "8 scrambled Sobol sets of 2^20 points" },
      ours: fixed,
      mostError: 8e-6,
    },
  ];
}

export const table: Table = {
  title: "Yu, Lu and Li, table 1",
  setup:
    "An integral over a five-dimensional cube, in the table's row for n = 10,000. " +
    "NMSE is n times the mean square error.",
  slow: true,
  compute: (run) => [
    defensiveCell(0.1, "0.0281", 0.02816742623, run),
    defensiveCell(0.5, "0.320", 0.3174657898, run),
    ...boundedCells(run),
  ],
};
