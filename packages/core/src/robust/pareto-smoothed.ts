import type { Estimator } from "../contracts/estimator.js";
import { WIDEN } from "../diagnostics/verdict.js";
import { fitWarning } from "../warnings.js";
import { alteringWeights, type Alteration } from "./altered.js";
import { paretoSmooth } from "./smooth.js";

/** Past this k, smoothing leaves a bias that rivals the error (Vehtari et al. 2024). */
function greatestK(count: number): number {
  return Math.min(1 - 1 / Math.log10(count), 0.7);
}

function tailWarnings(paretoK: number | null, count: number): Alteration["warnings"] {
  if (paretoK === null || paretoK <= greatestK(count)) return [];
  return [
    fitWarning(
      "pareto-k",
      "unreliable",
      `Pareto k is ${paretoK.toFixed(2)}, and smoothing ${count} draws is sound only up to ` +
        `${greatestK(count).toFixed(2)}. ${WIDEN}`,
    ),
  ];
}

/** The self-normalised mean under Pareto-smoothed weights. */
export const paretoSmoothed: Estimator = alteringWeights({
  name: "pareto-smoothed",
  accepts: ["normalized", "unnormalized"],
  selfNormalized: true,
  alter({ logWeights, mass }, { count }) {
    // Strata need not be sampled in proportion: what is smoothed is each draw's part in the mean.
    const offsets = mass.map((part) => Math.log(part / mass[0]));
    const parts = logWeights.map((log, i) => log + offsets[i]);
    const { logWeights: smoothed, paretoK } = paretoSmooth(parts);
    return {
      logWeights: smoothed.map((log, i) => (log === parts[i] ? logWeights[i] : log - offsets[i])),
      warnings: tailWarnings(paretoK, count),
      details: { paretoK },
    };
  },
});
