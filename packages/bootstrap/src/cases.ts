import type { Case } from "@is/core";

/** Hours between failures of air-conditioning equipment: `aircondit` in R's boot. */
const hours = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487];

function meanInterval(method: string, lower: number, upper: number, slack: number): Case {
  return {
    name: `aircondit-${method}`,
    problem: "bootstrap/interval",
    input: { data: { hours }, statistic: "mean", columns: ["hours"], method, level: 0.95 },
    samples: 4000,
    truth: { lower, upper },
    slack: { lower: slack, upper: slack },
  };
}

/**
 * The ends under infinitely many resamples, from the exact law of the resampled sum. The slack
 * allows for that law's steps, as the mean moves in twelfths.
 */
export function cases(): Case[] {
  return [
    meanInterval("tilting", 59.97529, 211.32077, 0.05),
    meanInterval("percentile", 46.75, 191.16667, 0.1),
  ];
}
