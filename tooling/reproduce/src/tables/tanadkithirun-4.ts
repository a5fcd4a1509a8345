import { closedForm, quadrature, simulated } from "../cells.js";
import { GREEKS, measure } from "../models/greeks.js";
import { quotient } from "../replicate.js";
import type { Cell, Measured, Run, Table, Truth } from "../table.js";

/** Each Greek has a proposal of its own. */
function cellsOf({ greek, exact, plain, partition }: (typeof GREEKS)[number], run: Run): Cell[] {
  const [[plainMean, plainVariance]] = measure([greek], "likelihood-ratio", run);
  const [[mean, variance]] = measure([greek], "partition", run);
  const gain = quotient(plainVariance, variance);
  const cell = (name: string, ours: Measured, truth: Truth, precision: number): Cell =>
    simulated(`${greek}, ${name}`, null, truth, ours, precision);
  return [
    cell("likelihood ratio", plainMean, closedForm(exact), 0.005),
    cell("partition", mean, closedForm(exact), 0.001),
    cell("variance of likelihood ratio", plainVariance, quadrature(plain), 0.05),
    cell("variance of partition", variance, quadrature(partition), 0.02),
    cell("ratio of variances", gain, quadrature(plain / partition), 0.05),
  ];
}

export const table: Table = {
  title: "Tanadkithirun, chapter 4",
  setup:
    "Greeks of a call with S = 100, K = 110, r = 0.05, σ = 0.2 and T = 1, and their variances per draw. " +
    "The partition has Δ = 1.5, ε = 0.01 and α = 0.01. Our tail stops at 1e100, which lowers its variances by up to 3.2%. The thesis plots its results and prints no variance.",
  slow: true,
  compute: (run) => GREEKS.flatMap((row) => cellsOf(row, run)),
};
