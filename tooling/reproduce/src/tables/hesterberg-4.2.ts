import { discrete, importanceSampler, simulate } from "@is/core";
import { simulated } from "../cells.js";
import { ESTIMATORS, variancesPerDraw } from "../models/estimators.js";
import { replicate } from "../replicate.js";
import type { Table } from "../table.js";

const values = [990, 999, 1000, 1001, 1010];
const target = discrete({ values, probabilities: [0.1, 0.2, 0.4, 0.2, 0.1] });
const PLAIN_VARIANCE = 20.4;

const ROWS = [
  {
    name: "g1",
    probabilities: [0.0998, 0.1998, 0.4, 0.2002, 0.1002],
    printed: ["0.63", "1.00", "0.21"],
    truths: [0.6274534902, 1.000003941, 0.2091507451],
  },
  {
    name: "g2",
    probabilities: [0.098, 0.198, 0.4, 0.202, 0.102],
    printed: ["2.57", "1.00", "0.21"],
    truths: [2.569178604, 1.000394275, 0.2091921652],
  },
  {
    name: "g3",
    probabilities: [0.2, 0.2, 0.2, 0.2, 0.2],
    printed: ["1470.6", "0.51", "0.51"],
    truths: [14706.39216, 0.5098039216, 0.5098039216],
    notes: ["The print is wrong by a factor of ten."],
  },
];

export const table: Table = {
  title: "Hesterberg (1988), table 4.2",
  setup:
    "Variance over that of plain sampling, for an output near 1000 that takes five values. " +
    "Ours comes from the standard errors that the estimators report.",
  compute: ({ seed, work }) =>
    ROWS.flatMap(({ name, probabilities, printed, truths, notes }) => {
      const sampler = importanceSampler({
        target,
        proposal: discrete({ values, probabilities }),
        outputs: [{ name: "theta" }],
        evaluate: ([x], [theta]) => theta.set(x),
      });
      const samples = work(40_000);
      const efficiencies = replicate(64, (index) => {
        const tally = simulate(sampler, { samples, seed: `${seed}/${name}/${index}` });
        return variancesPerDraw(tally, "theta").map((variance) => variance / PLAIN_VARIANCE);
      });
      return ESTIMATORS.map((estimator, j) => {
        const truth = { value: truths[j], how: "finite sum" };
        return simulated(
          `${name}, ${estimator}`,
          printed[j],
          truth,
          efficiencies[j],
          0.002,
          notes?.[j],
        );
      });
    }),
};
