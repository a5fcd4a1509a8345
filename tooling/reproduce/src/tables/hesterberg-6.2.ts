import { simulate } from "@is/core";
import { quadrature, simulated } from "../cells.js";
import { ESTIMATORS, variancesPerDraw } from "../models/estimators.js";
import { defended, DEFENSIVE_ROWS, failureSampler, PLAIN_VARIANCE } from "../models/structure.js";
import { replicate } from "../replicate.js";
import type { Table } from "../table.js";

const RUNS = 60;

function efficiencies(share: number, samples: number, seed: string): number[] {
  const tally = simulate(failureSampler(defended(share)), { samples, seed });
  return variancesPerDraw(tally, "failure").map((one) => one / PLAIN_VARIANCE);
}

export const table: Table = {
  title: "Hesterberg (1988), table 6.2",
  setup:
    "Variance over that of plain sampling for P(y > 2 + x²/2 − x⁹/1000), drawn unstratified from " +
    "λ N(0, I) + (1 − λ) N((0, 2), I). The printed figures fit a divisor of 2500, not the printed 1000.",
  slow: true,
  compute: ({ seed, work }) =>
    DEFENSIVE_ROWS.flatMap(([share, printed, truths]) => {
      const ours =
        share > 0
          ? replicate(RUNS, (run) => efficiencies(share, work(50_000), `${seed} ${share} ${run}`))
          : [];
      return ESTIMATORS.map((estimator, k) => {
        const [label, truth] = [`λ = ${share}, ${estimator}`, quadrature(truths[k])];
        if (share > 0) return simulated(label, printed[k], truth, ours[k], 0.05);
        const untested =
          "The variance comes from weights too rare to sample. Table 6.3 tests it from other draws.";
        return { label, printed: printed[k], truth, untested };
      });
    }),
};
