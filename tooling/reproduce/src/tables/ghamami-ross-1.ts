import { chunkRunner, importanceSampler, weibull, weightDiagnostics } from "@is/core";
import { valueOf } from "../models/estimators.js";
import { meanOf, replicate } from "../replicate.js";
import type { Cell, Run, Table } from "../table.js";

const LABELS = [
  "MSE of ratio",
  "MSE of corrected ratio",
  "ratio less corrected",
  "mean correction",
];

/**
 * For each label: the print, the true value, its standard error, the NumPy experiments behind it, and
 * the most error allowed of ours. Those of 4,000 experiments are from truths/ghamami-ross-1.py. The
 * last two labels' bounds are tight enough to fail a correction of 0.
 */
type Figures = readonly [
  printed: string | null,
  truth: number,
  error: number,
  references: number,
  mostError: number,
];

interface Row {
  readonly shape: number;
  readonly x: number;
  readonly draws: number;
  readonly experiments: number;
  readonly figures: readonly Figures[];
}

const ROWS: readonly Row[] = [
  {
    shape: 0.5,
    x: 0.1,
    draws: 5000,
    experiments: 5000,
    figures: [
      ["6.592e-4", 6.4903e-4, 7.5e-6, 100_000, 1e-4],
      ["4.397e-4", 8.0258e-4, 1.07e-5, 100_000, 1.4e-4],
      ["2.195e-4", -1.5355e-4, 3.4e-6, 100_000, 3e-5],
      [null, 1.5266e-3, 5.7e-5, 4000, 1e-4],
    ],
  },
  {
    shape: 0.3,
    x: 0.05,
    draws: 10_000,
    experiments: 20_000,
    figures: [
      ["1.900e-4", 1.8997e-4, 3.94e-6, 100_000, 6e-5],
      ["1.390e-4", 2.2548e-4, 5.73e-6, 100_000, 8e-5],
      ["5.10e-5", -3.5513e-5, 1.84e-6, 100_000, 7e-6],
      [null, 4.339e-4, 2.4e-5, 4000, 2e-5],
    ],
  },
  {
    shape: 0.2,
    x: 20,
    draws: 10_000,
    experiments: 3000,
    figures: [
      ["8.98e-6", 9.2696e-6, 6.6e-8, 40_000, 3.5e-7],
      ["8.78e-6", 9.2683e-6, 6.6e-8, 40_000, 3.5e-7],
      ["2.0e-7", 1.3721e-9, 3.5e-11, 4000, 6e-11],
      [null, -1.13689e-5, 3.4e-9, 4000, 6e-9],
    ],
  },
];

function cellsOf({ shape, x, draws, experiments, figures }: Row, { seed, work }: Run): Cell[] {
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
  const hasVariance = x ** -shape < 2;
  const runs = Array.from({ length: work(experiments) }, (_, index) => {
    const tally = run({ index, counts: [draws] });
    const [plain, corrected] = ["ratio", "corrected-ratio"].map(
      (estimator) => valueOf(tally, 0, estimator) - probability,
    );
    const control = hasVariance ? plain * (weightDiagnostics(tally).meanWeight ?? NaN) : 0;
    return { plain, corrected, control };
  });
  const shift = meanOf(runs.map(({ plain, corrected }) => corrected - plain)).value;
  // The ratio's error × the mean weight has a mean of 0. As a control variate, it takes out nearly
  // all of the paired difference's noise, but only where the weights have a finite variance.
  const ours = replicate(runs.length, (index) => {
    const { plain, corrected, control } = runs[index];
    const paired = plain ** 2 - corrected ** 2 + 2 * shift * control;
    return [plain ** 2, corrected ** 2, paired, corrected - plain];
  });
  return figures.map(([printed, value, stdError, references, mostError], j) => ({
    label: `β = ${shape}, x = ${x}: ${LABELS[j]}`,
    printed,
    truth: { value, stdError, how: `NumPy, ${references.toLocaleString("en")} paired experiments` },
    // These squared errors are so skewed that a short run often understates their spread.
    ours: {
      value: ours[j].value,
      stdError: Math.max(ours[j].stdError ?? NaN, stdError * Math.sqrt(references / runs.length)),
    },
    mostError,
    note:
      j > 0 && printed ? "The printed gain of the corrected ratio does not reproduce." : undefined,
  }));
}

export const table: Table = {
  title: "Ghamami and Ross (2012), table 1",
  setup: "P(Y > x) for a Weibull Y of shape β, drawn from the Weibull of that shape and scale x.",
  slow: true,
  compute: (run) => ROWS.flatMap((row) => cellsOf(row, run)),
};
