// Hesterberg's running example: expectations under N(0, 1), from draws shifted into its tail.
import { estimate, mixture, normal, type Distribution } from "@is/core";
import type { Measured, Run } from "../table.js";

export const Z = 2.326;
/** P(X > Z), from SciPy's normal distribution function. */
export const TAIL = 0.01000927534;

export const standard = normal({ mean: 0, sd: 1 });
export const shifted = normal({ mean: Z, sd: 1 });
export const mirrored = normal({ mean: -Z, sd: 1 });

export const QUANTITIES = {
  "P(X > z)": { at: (x: number): number => Number(x > Z), mean: TAIL },
  "P(X ≤ z)": { at: (x: number): number => Number(x <= Z), mean: 1 - TAIL },
  "E(1)": { at: (): number => 1, mean: 1 },
  "E(X)": { at: (x: number): number => x, mean: 0 },
  "P(X < −z)": { at: (x: number): number => Number(x < -Z), mean: TAIL },
};

export type Quantity = keyof typeof QUANTITIES;

export const HEAVY_TAIL_NOTE =
  "Ours integrates the squared error over a mixture that covers N(−z, 1), where most of it lies " +
  "and where draws from N(z, 1) almost never fall.";

/**
 * The variance of weight × output for one draw from `sampled`, as the expectation of its squared
 * error. That is itself found by importance sampling, under which its terms are light-tailed.
 */
export function varianceOfOneDraw(quantity: Quantity, sampled: Distribution, run: Run): Measured {
  const { at, mean } = QUANTITIES[quantity];
  const weight = (x: number) => Math.exp(standard.logPdf(x) - sampled.logPdf(x));
  const { value, stdError } = estimate({
    target: sampled,
    proposal: mixture([shifted, standard, mirrored].map((proposal) => ({ share: 1, proposal }))),
    outputs: { squaredError: (x) => (weight(x) * at(x) - mean) ** 2 },
    estimator: "integration",
    samples: run.work(1e6),
    seed: `${run.seed}/${quantity}/${String(sampled.parameters.mean)}`,
  }).estimates.squaredError;
  // An output that was 0 on every draw gets no error bar. Here it is 0 everywhere.
  return { value: value ?? NaN, stdError: value === 0 ? 0 : stdError };
}
