import type { Estimate } from "../contracts/estimate.js";
import type { Job } from "../contracts/executor.js";
import { InputError } from "@is/math";
import type { Budget, RunOptions } from "../sampling/budget.js";
import type { Tally } from "../tally/tally.js";

/** The budget that a pilot was sized for, and what it spent. */
export interface Planning {
  readonly samples: number;
  readonly evaluations: number;
}

/** Where a run stood when a larger budget replaced its plan. */
export interface Stage {
  /** All that had been spent by then. */
  readonly evaluations: number;
  readonly estimates: Readonly<
    Record<
      string,
      Pick<Estimate, "value" | "log10" | "stdError" | "relativeError" | "interval" | "verdict">
    >
  >;
}

/** All that a run needs to go on as if it had never stopped. Plain data and typed arrays. */
export interface RunState {
  readonly job: Job;
  /** Evaluations that are not in the tally: those of planning, and of earlier stages. */
  readonly pilot: number;
  /** Of the latest pilot. */
  readonly planning?: Planning;
  readonly earlier?: readonly Stage[];
  /** How many chunks have been run, in all stages. The tally is null before this plan's first. */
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
