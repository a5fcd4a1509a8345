import { chunkRunner, createEstimator, estimateOutput } from "@is/core";
import { bumpSampler } from "../models/bump.js";
import { replicate, scaled } from "../replicate.js";
import type { Cell, Measured, Run, Table } from "../table.js";

/** The draws for each sample size, in as many experiments as they make, and at least 60. */
const DRAWS = 6e6;
const REFERENCES = 200;
const SEARCHED = `NumPy, ${REFERENCES} experiments`;
const FIXED = "8 scrambled Sobol sets of 2^20 points";
const SEARCH = "The paper gives no search. Ours drops the largest weights until the test passes.";
const ROOT = "The print is the bias squared, shown here by its negative root.";

type Simulated = readonly [value: number, stdError: number];

/**
 * The level, and the printed bias², variance and bound. Then, from truths/yu-lu-li-2.py, the search's
 * bias and mean bound, and the bias and the variance per draw at the printed bound.
 */
type Entry = readonly [number, string, string, number, Simulated, Simulated, number, number];

const ROWS: readonly (readonly [draws: number, ...Entry[]])[] = [
  [
    10_000,
    [0.05, "2.50e-9", "1.23e-8", 366, [-3.066e-3, 2e-4], [27.19, 0.87], -3.359e-5, 3.31e-5],
    [0.01, "6.00e-10", "3.47e-9", 399, [-1.96e-3, 1.3e-4], [35, 1], -2.923e-5, 2.884e-5],
  ],
  [
    40_000,
    [0.05, "1.00e-9", "3.57e-9", 716, [-2.524e-3, 1.7e-4], [30.63, 0.88], -1.127e-5, 1.137e-5],
    [0.01, "2.82e-10", "9.35e-10", 844, [-1.49e-3, 7.6e-5], [40.57, 1], -8.626e-6, 8.833e-6],
  ],
  [
    90_000,
    [0.05, "5.97e-10", "2.42e-9", 1087, [-2.381e-3, 1.6e-4], [33.09, 1.1], -5.703e-6, 6.041e-6],
    [0.01, "1.74e-10", "5.06e-10", 1295, [-1.443e-3, 7.9e-5], [42.78, 1.2], -4.293e-6, 4.705e-6],
  ],
  [
    160_000,
    [0.05, "4.36e-10", "1.39e-9", 1446, [-2.046e-3, 1e-4], [34.4, 1], -3.591e-6, 4.045e-6],
    [0.01, "1.26e-10", "4.13e-10", 1741, [-1.426e-3, 7.9e-5], [43.58, 1.3], -2.647e-6, 3.164e-6],
  ],
];

const sampler = { ...bumpSampler(0), keepDraws: true };

function cellsOf(draws: number, entries: readonly Entry[], { seed, work }: Run): Cell[] {
  const run = chunkRunner(sampler, `${seed}/${draws}`);
  const full = Math.max(60, Math.round(DRAWS / draws));
  const experiments = Math.max(20, work(full));
  const measured = replicate(experiments, (index) => {
    const tally = run({ index, counts: [draws] });
    return entries.flatMap(([level, , , bound]) => {
      const [searched, fixed] = [{ level }, { bound }].map((options) =>
        estimateOutput(tally, 0, { estimator: createEstimator("weight-bounded", options) }),
      );
      const [error, fixedError] = [searched, fixed].map(({ value }) => (value ?? NaN) - 1);
      return [
        error,
        Number(searched.details?.bound ?? NaN),
        fixedError,
        draws * (fixed.stdError ?? NaN) ** 2,
      ];
    });
  });

  /** These figures are so skewed that a few experiments often understate their spread, which is known. */
  const judged = ({ value, stdError }: Measured, spread: number) => ({
    ours: { value, stdError: Math.max(stdError ?? NaN, spread / Math.sqrt(experiments)) },
    mostError: (3 * spread) / Math.sqrt(full),
  });
  const ofSearch = (ours: Measured, [value, stdError]: Simulated) => ({
    truth: { value, stdError, how: SEARCHED },
    ...judged(ours, stdError * Math.sqrt(REFERENCES)),
  });

  return entries.flatMap(
    ([level, square, variance, bound, bias, meanBound, fixedBias, perDraw], k) => {
      const ours = measured.slice(4 * k);
      const [name, fixed] = [`n = ${draws}, ${100 * level}%`, `n = ${draws}, bound ${bound}`];
      const root = (-Math.sqrt(Number(square))).toExponential(1);
      // A dropped draw's term is off by about 1, so the squares have the same spread as the errors.
      const spread = Math.sqrt(perDraw / draws);
      return [
        {
          label: `${name}: mean bound`,
          printed: String(bound),
          ...ofSearch(ours[1], meanBound),
          note: SEARCH,
        },
        { label: `${name}: bias`, printed: root, ...ofSearch(ours[0], bias), note: ROOT },
        {
          label: `${name}: variance`,
          printed: variance,
          untested:
            "Rare searches that drop very many weights make most of it, so 200 experiments leave it rough.",
        },
        {
          label: `${fixed}: bias`,
          printed: root,
          truth: { value: fixedBias, how: FIXED },
          ...judged(ours[2], spread),
          note: ROOT,
        },
        {
          label: `${fixed}: variance`,
          printed: variance,
          truth: { value: perDraw / draws, how: FIXED },
          ...judged(scaled(ours[3], 1 / draws), spread / draws),
        },
      ];
    },
  );
}

export const table: Table = {
  title: "Yu, Lu and Li, table 2",
  setup:
    "The bias, variance and bound of the weight-bounded estimate of table 1's integral: with the " +
    "bound that our search finds, and with the bound fixed at the printed one.",
  slow: true,
  compute: (run) => ROWS.flatMap(([draws, ...entries]) => cellsOf(draws, entries, run)),
};
