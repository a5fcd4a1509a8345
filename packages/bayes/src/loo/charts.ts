import type { Chart } from "@is/core";
import type { LooDetails } from "./psis.js";

/** Pareto k by observation, with the threshold past which an observation's estimate is unreliable. */
export function looCharts({ paretoK, threshold }: LooDetails, model?: string): Chart[] {
  const fitted = paretoK.flatMap((k, i) => (k !== null && Number.isFinite(k) ? [[i + 1, k]] : []));
  if (fitted.length === 0) return [];
  const missing = paretoK.length - fitted.length;
  return [
    {
      title: `Pareto k by observation${model === undefined ? "" : `: ${model}`}`,
      caption:
        "Above the threshold, the draws cannot stand in for a fit without that observation." +
        (missing > 0 ? ` Observations with no finite k, which are left out: ${missing}.` : ""),
      x: { label: "observation, in order" },
      y: { label: "Pareto k" },
      layers: [
        { kind: "points", x: fitted.map(([i]) => i), y: fitted.map(([, k]) => k) },
        { kind: "rule", label: "threshold", axis: "y", at: threshold },
      ],
    },
  ];
}
