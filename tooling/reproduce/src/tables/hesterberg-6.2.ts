import { importanceSampler, mixture, normal, product, simulate } from "@is/core";
import { quadrature, simulated } from "../cells.js";
import { ESTIMATORS, variancesPerDraw } from "../models/estimators.js";
import { standard } from "../models/gaussian-tail.js";
import { replicate } from "../replicate.js";
import type { Table } from "../table.js";

const PROBABILITY = 0.01697260468;
const RUNS = 60;
/** λ, the printed efficiencies, and the true ones. */
const ROWS = [
  [0, ["4.95", "5.55", "4.94"], [11.5527, 12.1199, 11.518]],
  [0.05, [".84", ".94", ".84"], [1.83593, 1.91464, 1.83405]],
  [0.1, [".59", ".65", ".59"], [1.24036, 1.29611, 1.2401]],
  [0.2, [".41", ".46", ".41"], [0.818222, 0.858239, 0.817941]],
  [0.4, [".31", ".34", ".30"], [0.546816, 0.576313, 0.542624]],
  [0.6, [".29", ".31", ".27"], [0.460596, 0.485179, 0.447234]],
] as const;

const target = product([standard, standard]);
const shifted = product([standard, normal({ mean: 2, sd: 1 })]);

function efficiencies(share: number, samples: number, seed: string): number[] {
  const mixed = mixture([
    { share, proposal: target },
    { share: 1 - share, proposal: shifted },
  ]);
  const sampler = importanceSampler({
    target,
    // Without its components, the mixture is not stratified.
    proposal: { ...mixed, components: undefined },
    outputs: [{ name: "failure", range: [0, 1] }],
    evaluate([x, y], [out]) {
      for (let i = 0; i < out.length; i++)
        out[i] = Number(y[i] > 2 + x[i] ** 2 / 2 - x[i] ** 9 / 1000);
    },
  });
  const tally = simulate(sampler, { samples, seed });
  return variancesPerDraw(tally, "failure").map((one) => one / (PROBABILITY * (1 - PROBABILITY)));
}

export const table: Table = {
  title: "Hesterberg (1988), table 6.2",
  setup:
    "Variance over that of plain sampling for P(y > 2 + x²/2 − x⁹/1000), drawn unstratified from " +
    "λ N(0, I) + (1 − λ) N((0, 2), I). The printed figures fit a divisor of 2500, not the printed 1000.",
  slow: true,
  compute: ({ seed, work }) =>
    ROWS.flatMap(([share, printed, truths]) => {
      const ours =
        share > 0
          ? replicate(RUNS, (run) => efficiencies(share, work(50_000), `${seed} ${share} ${run}`))
          : [];
      return ESTIMATORS.map((estimator, k) => {
        const [label, truth] = [`λ = ${share}, ${estimator}`, quadrature(truths[k])];
        if (share > 0) return simulated(label, printed[k], truth, ours[k], 0.05);
        const untested = "The variance comes from weights too rare to sample.";
        return { label, printed: printed[k], truth, untested };
      });
    }),
};
