import { InputError, parseInput, solve, type Case, type Estimate, type Problem } from "@is/core";
import { score } from "../score.js";

export const BUDGETS = ["small", "usual", "precision"] as const;
export type Budget = (typeof BUDGETS)[number];

/** Counts of estimates, but for `refused`, which counts runs. */
export interface Counts {
  estimates: number;
  ok: number;
  /** Called ok, with an interval that covers. */
  covered: number;
  /** Called ok, yet more than five standard errors off. */
  silent: number;
  /** Flagged, with an interval that covers. */
  needless: number;
  refused: number;
}

export const noCounts = (): Counts => ({
  estimates: 0,
  ok: 0,
  covered: 0,
  silent: 0,
  needless: 0,
  refused: 0,
});

const SMALL_SHARE = 0.2;
/** True values are given to about this many digits. */
const ROUNDING = 1e-12;

function count(counts: Counts, estimate: Estimate, truth: number, slack: number): void {
  const { covers, isSilentMiss } = score(estimate, truth, slack + ROUNDING * Math.abs(truth));
  counts.estimates++;
  if (estimate.verdict !== "ok") {
    if (covers) counts.needless++;
    return;
  }
  counts.ok++;
  if (covers) counts.covered++;
  if (isSilentMiss) counts.silent++;
}

/** A precision that the usual budget reaches about halfway, so that the stopping rule decides. */
function reachablePrecision(estimates: readonly Estimate[]): number {
  const errors = estimates
    .filter(({ incidental }) => !incidental)
    .map(({ stdError, relativeError, scale }) =>
      scale && stdError ? stdError / scale : (relativeError ?? 0),
    );
  return Math.min(0.2, Math.max(1e-9, 1.5 * Math.max(0, ...errors)));
}

/** Runs a case over `seeds` seeds at one kind of budget. */
export function trial(problem: Problem, known: Case, budget: Budget, seeds: number): Counts {
  const input = parseInput(problem.schema, known.input);
  const usual = known.samples ?? problem.defaultSamples(input);
  const samples = budget === "small" ? Math.ceil(SMALL_SHARE * usual) : usual;
  const relativeError =
    budget === "precision"
      ? reachablePrecision(
          Object.values(solve(problem, input, { samples, seed: "scout" }).estimates),
        )
      : undefined;
  const counts = noCounts();
  for (let index = 0; index < seeds; index++) {
    try {
      const seed = `${known.name}/${budget}/${index}`;
      const { estimates } = solve(problem, input, { samples, relativeError, seed });
      for (const [name, truth] of Object.entries(known.truth))
        count(counts, estimates[name], truth, known.slack?.[name] ?? 0);
    } catch (error) {
      if (!(error instanceof InputError && error.path[0] === "samples")) throw error;
      counts.refused++;
    }
  }
  return counts;
}
