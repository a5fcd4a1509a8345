import {
  estimateOutput,
  importanceSampler,
  normal,
  simulate,
  weightedQuantile,
  weightedVariance,
} from "@is/core";
import type { Cell, Table } from "../table.js";

/** The level, the printed true value, the closed form, and the standard error for 10,000 draws. */
const QUANTILES = [
  [0.05, "-0.965", -0.9653842129, 0.0068],
  [0.1, "-0.825", -0.8245563951, 0.0079],
  [0.25, "-0.443", -0.4430319361, 0.0111],
  [0.5, "0.197", 0.1973955598, 0.0121],
  [0.75, "0.718", 0.7185409355, 0.0077],
  [0.9, "0.977", 0.9770685964, 0.0054],
  [0.95, "1.074", 1.074078464, 0.0048],
] as const;

/** The paper's run has 10,000 draws. Ours has 100 times as many, so a tenth of its errors. */
const SAMPLES = 1e6;
const boundFor = (paperError: number) => (1.5 * paperError) / 10;

export const table: Table = {
  title: "Hesterberg (1988), table 1.1",
  setup:
    "The distribution of arctan(X), for X from N(0.2, 1). Printed is the column of true values.",
  compute({ seed, work }): Cell[] {
    const target = normal({ mean: 0.2, sd: 1 });
    const sampler = importanceSampler({
      target,
      proposal: target,
      outputs: [{ name: "theta" }],
      evaluate: ([x], [theta]) => theta.set(x.map(Math.atan)),
    });
    const tally = simulate({ ...sampler, keepDraws: true }, { samples: work(SAMPLES), seed });
    return [
      {
        label: "mean",
        printed: "0.131",
        truth: { value: 0.1307222432, how: "quadrature" },
        ours: estimateOutput(tally, "theta"),
        mostError: boundFor(0.007),
      },
      {
        label: "variance",
        printed: "0.443",
        truth: { value: 0.442653739, how: "quadrature" },
        ours: weightedVariance(tally, "theta"),
        mostError: boundFor(0.004),
      },
      ...QUANTILES.map(([level, printed, value, paperError]) => ({
        label: `${level} quantile`,
        printed,
        truth: { value, how: "closed form" },
        ours: weightedQuantile(tally, "theta", level),
        mostError: boundFor(paperError),
        note: level === 0.75 ? "The print is rounded down." : undefined,
      })),
    ];
  },
};
