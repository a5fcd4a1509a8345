import { createRng, InputError } from "@is/math";
import type { Result } from "../contracts/estimate.js";
import type { Analysis } from "../contracts/problem.js";
import { budgetOf, type RunOptions } from "../sampling/budget.js";
import { resultOf } from "./result.js";

/** Runs a problem that only reads data. It has no use for a budget or a precision. */
export function analyse<Input>(
  analysis: Pick<Analysis<Input>, "name" | "analyse">,
  input: Input,
  options: RunOptions,
): Result {
  if (options.keepDraws)
    throw new InputError(
      `${analysis.name} only reads data, so it makes no draws to keep. Drop this option.`,
      ["keepDraws"],
    );
  const { seed, began } = budgetOf({ seed: options.seed }, 0);
  const summary = analysis.analyse(input, { rng: createRng(seed).fork("analysis") });
  return resultOf({ problem: analysis.name, seed, evaluations: 0, began }, summary);
}
