import { chunkRunner, importanceSampler, weibull } from "@is/core";
import { valueOf } from "../models/estimators.js";
import { replicate } from "../replicate.js";
import type { Cell, Run, Table } from "../table.js";

const EXPERIMENTS = 3000;
const LABELS = ["MSE of ratio", "MSE of corrected ratio", "ratio less corrected"];

/** For each label: the print, the true value, its standard error, and the most allowed of ours. */
type Figures = readonly [printed: string, truth: number, error: number, mostError: number];

interface Row {
  readonly shape: number;
  readonly x: number;
  readonly draws: number;
  readonly references: number;
  readonly figures: readonly Figures[];
}

const ROWS: readonly Row[] = [
  {
    shape: 0.5,
    x: 0.1,
    draws: 5000,
    references: 100_000,
    figures: [
      ["6.592e-4", 6.4903e-4, 7.5e-6, 1e-4],
      ["4.397e-4", 8.0258e-4, 1.07e-5, 1.4e-4],
      ["2.195e-4", -1.5355e-4, 3.4e-6, 4.5e-5],
    ],
  },
  {
    shape: 0.3,
    x: 0.05,
    draws: 10_000,
    references: 100_000,
    figures: [
      ["1.900e-4", 1.8997e-4, 3.94e-6, 6e-5],
      ["1.390e-4", 2.2548e-4, 5.73e-6, 8e-5],
      ["5.10e-5", -3.5513e-5, 1.84e-6, 2.5e-5],
    ],
  },
  {
    shape: 0.2,
    x: 20,
    draws: 10_000,
    references: 40_000,
    figures: [
      ["8.98e-6", 9.2696e-6, 6.6e-8, 3.5e-7],
      ["8.78e-6", 9.2683e-6, 6.6e-8, 3.5e-7],
      ["2.0e-7", 1.2728e-9, 3.5e-10, 2e-9],
    ],
  },
];

function cellsOf({ shape, x, draws, references, figures }: Row, { seed, work }: Run): Cell[] {
  const sampler = importanceSampler({
    target: weibull({ shape, scale: 1 }),
    proposal: weibull({ shape, scale: x }),
    outputs: [{ name: "tail" }],
    evaluate([y], [out]) {
      for (let i = 0; i < y.length; i++) out[i] = y[i] > x ? 1 : 0;
    },
  });
  const run = chunkRunner(sampler, `${seed}/${shape}`);
  const probability = Math.exp(-(x ** shape));
  const ours = replicate(work(EXPERIMENTS), (index) => {
    const tally = run({ index, counts: [draws] });
    const [plain, corrected] = ["ratio", "corrected-ratio"].map(
      (estimator) => (valueOf(tally, 0, estimator) - probability) ** 2,
    );
    return [plain, corrected, plain - corrected];
  });
  return figures.map(([printed, value, stdError, mostError], j) => ({
    label: `β = ${shape}, x = ${x}: ${LABELS[j]}`,
    printed,
    truth: { value, stdError, how: `NumPy, ${references.toLocaleString("en")} paired experiments` },
    // These squared errors are so skewed that a short run often understates their spread.
    ours: {
      value: ours[j].value,
      stdError: Math.max(
        ours[j].stdError ?? NaN,
        stdError * Math.sqrt(references / work(EXPERIMENTS)),
      ),
    },
    mostError,
    note: j > 0 ? "The printed gain of the corrected ratio does not reproduce." : undefined,
  }));
}

export const table: Table = {
  title: "Ghamami and Ross (2012), table 1",
  setup: "P(Y > x) for a Weibull Y of shape β, drawn from the Weibull of that shape and scale x.",
  slow: true,
  compute: (run) => ROWS.flatMap((row) => cellsOf(row, run)),
};
