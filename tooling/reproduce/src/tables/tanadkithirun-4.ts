import { createRng, parseInput, solve, type Problem } from "@is/core";
import { finance } from "@is/finance";
import { closedForm, quadrature, simulated } from "../cells.js";
import { quotient, replicate } from "../replicate.js";
import type { Cell, Measured, Run, Table, Truth } from "../table.js";

const CALL = {
  payoff: "call",
  spot: 100,
  strike: 110,
  rate: 0.05,
  volatility: 0.2,
  maturity: 1,
} as const;

/**
 * Each Greek, by differentiating the Black-Scholes price, and its variance per draw under the two
 * methods, by quadrature of (payoff × score × density)² / proposal in SciPy. Our tail stops at
 * 1e100, which at α = 0.01 leaves 90% of it, so the tail's part of that integral is taken at 90%.
 */
const ROWS = [
  { greek: "delta", exact: 0.4496479306, plain: 1.48996432, partition: 0.00233448 },
  { greek: "vega", exact: 39.57604804, plain: 56510.4926, partition: 765.687 },
  { greek: "theta", exact: -5.903840051, plain: 837.6417034, partition: 5.72437 },
  { greek: "rho", exact: 38.92470493, plain: 12362.76916, partition: 17.018 },
  { greek: "gamma", exact: 0.01978802402, plain: 0.01412762315, partition: 0.000191422 },
] as const;

type Row = (typeof ROWS)[number];

/** The thesis's settings. It fits each Greek a proposal of its own. */
const AS_PRINTED = {
  width: 1.5,
  tailProbability: 0.01,
  tail: { kind: "polynomial", power: 0.01 },
  scheme: "once",
  defensive: 0,
} as const;

const EXPERIMENTS = 60;
const DRAWS = 50_000;

function optionProblem(): Problem {
  const problem = finance.problems.find(({ name }) => name === "finance/option");
  if (problem && "plan" in problem) return problem;
  throw new Error("@is/finance has no problem finance/option.");
}

/** The mean over the experiments of the estimate, and of its variance per draw. */
function measure(
  greek: Row["greek"],
  method: "likelihood-ratio" | "partition",
  { seed, work }: Run,
): Measured[] {
  const problem = optionProblem();
  const partition = { ...AS_PRINTED, importance: { [greek]: 1 } };
  const input = parseInput(problem.schema, {
    ...CALL,
    greeks: [greek],
    method,
    ...(method === "partition" && { partition }),
  });
  // One plan serves every experiment, so that all of `samples` are draws and none is pilot work.
  const { plan } = problem.plan(input, { rng: createRng(seed), samples: DRAWS });
  const planned = { ...problem, plan: () => ({ plan, evaluations: 0 }) };
  const samples = work(DRAWS);
  return replicate(EXPERIMENTS, (index) => {
    const { estimates } = solve(planned, input, {
      samples,
      seed: `${seed}/${greek}/${method}/${index}`,
    });
    const { value, stdError } = estimates[greek];
    return [value ?? NaN, samples * (stdError ?? NaN) ** 2];
  });
}

function cellsOf({ greek, exact, plain, partition }: Row, run: Run): Cell[] {
  const [plainMean, plainVariance] = measure(greek, "likelihood-ratio", run);
  const [mean, variance] = measure(greek, "partition", run);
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
  compute: (run) => ROWS.flatMap((row) => cellsOf(row, run)),
};
