import { parseInput, solve, type Result, type RunOptions, type Verdict } from "@is/core";
import type { Generated, Origin } from "./generate.js";
import { registry } from "./registry.js";
import { score, type Score } from "./score.js";

/** The budgets, and whether the model is hidden in a function. */
export const MODES = {
  default: { isHidden: false },
  small: { isHidden: false, samples: 2000 },
  // The limit only cuts short a run that is getting nowhere. The pilot plans as it would without it.
  precision: { isHidden: false, relativeError: 0.05, samples: 200_000 },
  code: { isHidden: true },
  costly: { isHidden: true, samples: 500 },
} as const satisfies Record<string, RunOptions & { isHidden: boolean }>;
export type Mode = keyof typeof MODES;

/** The relative error that a true value may have, from its quadrature. */
const TRUTH_ERROR = 1e-6;

/** One estimate of one run. */
export interface Row extends Origin, Score {
  readonly mode: Mode;
  /** In an ablation, the stage that was left out. */
  readonly without?: string;
  readonly estimate: string;
  readonly truth: number;
  readonly value: number | null;
  readonly stdError: number | null;
  /** `error` if the run threw one, whose text is then in `message`. */
  readonly verdict: Verdict | "error";
  readonly message?: string;
  readonly warnings: readonly string[];
  /** The distance from the true value, over that value or its scale. With no value it is 1. */
  readonly relativeError: number;
  /** Of the whole run. */
  readonly evaluations: number;
  readonly seconds: number;
}

/**
 * Runs a problem in one mode, and gives a row for each true value. There are none if the mode
 * needs a black box and the problem has none. `fields`, such as a `proposal`, are added to the
 * problem's own, and do not change the run's seed.
 */
export function runProblem(generated: Generated, mode: Mode, fields: object = {}): Row[] {
  const { seed, family, index, truth, scale } = generated;
  const { isHidden, ...budget } = MODES[mode];
  const input = isHidden ? generated.blackBox : generated.input;
  if (!input) return [];
  const problem = registry.problem(generated.problem);
  const parsed = parseInput(problem.schema, { ...input, ...fields });
  const blanks = Object.keys(truth).map((estimate): Row => ({
    seed,
    family,
    index,
    mode,
    estimate,
    truth: truth[estimate],
    value: null,
    stdError: null,
    verdict: "error",
    warnings: [],
    covers: false,
    isSilentMiss: false,
    relativeError: 1,
    evaluations: 0,
    seconds: 0,
  }));
  let result: Result;
  try {
    result = solve(problem, parsed, { ...budget, seed: [seed, family, index, mode].join("/") });
  } catch (error) {
    return blanks.map((row) => ({ ...row, message: String(error) }));
  }
  const { estimates, evaluations, seconds } = result;
  return blanks.map((row) => {
    const estimate = estimates[row.estimate];
    const { value, stdError, verdict } = estimate;
    const size = scale?.[row.estimate] ?? Math.abs(row.truth);
    return {
      ...row,
      ...score(estimate, row.truth, TRUTH_ERROR * size),
      value,
      stdError,
      verdict,
      warnings: estimate.warnings.map(({ code }) => code),
      relativeError: value === null ? 1 : Math.max(TRUTH_ERROR, Math.abs(value - row.truth) / size),
      evaluations,
      seconds,
    };
  });
}
