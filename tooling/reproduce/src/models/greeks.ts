// Tanadkithirun's chapter 4: the Greeks of a call.
import { createRng, parseInput, solve, type Problem } from "@is/core";
import { finance } from "@is/finance";
import { replicate } from "../replicate.js";
import type { Measured, Run } from "../table.js";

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
export const GREEKS = [
  { greek: "delta", exact: 0.4496479306, plain: 1.48996432, partition: 0.00233448 },
  { greek: "vega", exact: 39.57604804, plain: 56510.4926, partition: 765.687 },
  { greek: "theta", exact: -5.903840051, plain: 837.6417034, partition: 5.72437 },
  { greek: "rho", exact: 38.92470493, plain: 12362.76916, partition: 17.018 },
  { greek: "gamma", exact: 0.01978802402, plain: 0.01412762315, partition: 0.000191422 },
] as const;

type Greek = (typeof GREEKS)[number]["greek"];

/** The thesis's settings. */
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

/** For each Greek, from the same draws: the mean over the experiments of the estimate, and of its variance per draw. */
export function measure(
  greeks: readonly Greek[],
  method: "likelihood-ratio" | "partition",
  { seed, work }: Run,
): Measured[][] {
  const problem = optionProblem();
  const partition = {
    ...AS_PRINTED,
    importance: Object.fromEntries(greeks.map((greek) => [greek, 1])),
  };
  const input = parseInput(problem.schema, {
    ...CALL,
    greeks,
    method,
    ...(method === "partition" && { partition }),
  });
  // One plan serves every experiment, so that all of `samples` are draws and none is pilot work.
  const { plan } = problem.plan(input, { rng: createRng(seed), samples: DRAWS });
  const planned = { ...problem, plan: () => ({ plan, evaluations: 0 }) };
  const samples = work(DRAWS);
  const means = replicate(EXPERIMENTS, (index) => {
    const { estimates } = solve(planned, input, {
      samples,
      seed: `${seed}/${greeks.join()}/${method}/${index}`,
    });
    return greeks.flatMap((greek) => {
      const { value, stdError } = estimates[greek];
      return [value ?? NaN, samples * (stdError ?? NaN) ** 2];
    });
  });
  return greeks.map((_, k) => means.slice(2 * k, 2 * k + 2));
}
