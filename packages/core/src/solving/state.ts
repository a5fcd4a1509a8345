import type { Job } from "../contracts/executor.js";
import { InputError } from "@is/math";
import type { Budget, RunOptions } from "../sampling/budget.js";
import type { Tally } from "../tally/tally.js";

/** All that a run needs to go on as if it had never stopped. Plain data and typed arrays. */
export interface RunState {
  readonly job: Job;
  /** Evaluations spent on planning. */
  readonly pilot: number;
  /** How many chunks the tally holds. It is null before the first. */
  readonly chunks: number;
  readonly tally: Tally | null;
  readonly stopping: {
    /** The relative error asked for. */
    readonly wanted: number | null;
    /** The number of draws at which the precision is next checked. */
    readonly nextCheck: number;
    readonly worstError: number | null;
    readonly isPrecise: boolean;
  };
}

/** Throws unless a run with these options can go on from `state`. */
export function requireResumable(
  { job, pilot, tally }: RunState,
  problem: string,
  options: RunOptions,
  { seed, most }: Budget,
): void {
  if (job.problem !== problem)
    throw new InputError(`The saved run is of ${job.problem}, not of ${problem}.`, ["resume"]);
  if (options.seed !== undefined && seed !== job.seed)
    throw new InputError(
      `The saved run has the seed "${job.seed}"; got "${seed}". Give that seed or none, or start a new run.`,
      ["seed"],
    );
  const spent = pilot + (tally?.count ?? 0);
  if (spent > most)
    throw new InputError(
      `The saved run has made ${spent} evaluations, and the budget is ${most}. Give at least ${spent} samples, or start a new run.`,
      ["samples"],
    );
  if (options.keepDraws && tally && !tally.layout.keepDraws)
    throw new InputError(
      "The saved run did not keep its draws. Do without them, or start a new run.",
      ["keepDraws"],
    );
}
