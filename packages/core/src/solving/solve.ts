import type { Result } from "../contracts/estimate.js";
import type { Executor } from "../contracts/executor.js";
import type { Analysis } from "../contracts/problem.js";
import type { Signal, SimulatorHost } from "../contracts/simulator.js";
import { AwaitingDoor, Stopped } from "../own-code/awaiting-door.js";
import { Door } from "../own-code/door.js";
import { holdsFunction } from "../own-code/functions.js";
import { budgetOf, type RunOptions } from "../sampling/budget.js";
import { chunkRunner, chunkSteps } from "../sampling/chunk-runner.js";
import { finish } from "../sampling/pilot.js";
import type { Tally } from "../tally/tally.js";
import { analyse } from "./analyse.js";
import { stoppedInPilot } from "./result.js";
import { Run, type Method, type Progress } from "./run.js";
import type { RunState } from "./state.js";

/** The parts of a problem that solving it needs. */
export type Solvable<Input, Plan> = Method<Input, Plan> | Pick<Analysis<Input>, "name" | "analyse">;

export interface Permission {
  /** Lets this run, and no other, run modules and commands on this thread. */
  readonly host?: SimulatorHost;
}

/** How a run that is awaited is watched and steered. */
export interface Execution extends Permission {
  /** Once `aborted` is true, the run ends with the estimate so far, which in a pilot has no value. */
  readonly signal?: Signal;
  /** Called before each batch of the pilot, and after each chunk. */
  readonly onProgress?: (progress: Progress) => void;
  /** The most calls of an async function of yours that may be under way at once. The default is 1. */
  readonly concurrency?: number;
  /** A state that a run of the same problem and input reported. The run goes on from there. */
  readonly resume?: RunState;
  /** Called after planning and after every chunk. Later work never changes a reported state. */
  readonly onState?: (state: RunState) => void;
}

export interface ExecutionOptions extends RunOptions, Execution {}

/** Solves a problem on this thread. `input` must have passed the problem's schema. */
export function solve<Input, Plan>(
  problem: Solvable<Input, Plan>,
  input: Input,
  options: RunOptions & Permission = {},
): Result {
  return new Door(options.host).enter(() => {
    if ("analyse" in problem) return analyse(problem, input, options);
    const budget = budgetOf(options, problem.defaultSamples(input));
    const run = finish(Run.begin(problem, input, budget, options));
    const runChunk = chunkRunner(run.sampler, run.job.seed, run.job.keepDraws);
    for (const chunk of run.chunks()) if (run.absorb(runChunk(chunk))) break;
    return run.result();
  });
}

/** Runs chunks on this thread. As on any executor, a chunk that has begun is finished. */
async function* talliesHere<Input, Plan>(
  run: Run<Input, Plan>,
  door: AwaitingDoor,
): AsyncGenerator<Tally> {
  const steps = chunkSteps(run.sampler, run.job.seed, run.job.keepDraws);
  for (const chunk of run.chunks()) yield await door.drive(steps(chunk));
}

/**
 * Solves a problem on any executor, with the same result as `solve`. With none, or with a function
 * as the model, the work stays on this thread and leaves it free between batches.
 */
export async function solveWith<Input, Plan>(
  executor: Executor | undefined,
  problem: Solvable<Input, Plan>,
  input: Input,
  options: ExecutionOptions = {},
): Promise<Result> {
  const { signal, onProgress, onState, resume } = options;
  const door = new AwaitingDoor(
    options.host ?? (executor ? executor.host : null),
    options.concurrency,
  );
  if ("analyse" in problem) return door.enter(() => analyse(problem, input, options));
  const budget = budgetOf(
    options,
    door.enter(() => problem.defaultSamples(input)),
  );
  const report = (evaluations: number): void =>
    onProgress?.({ isPilot: true, evaluations, budget: budget.most, relativeError: null });
  let run: Run<Input, Plan>;
  try {
    run = await door.drive(Run.begin(problem, input, budget, options, resume), signal, report);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    if (resume?.tally)
      return door.enter(() => Run.resume(problem, budget, options, resume).result(true));
    return stoppedInPilot({ ...budget, problem: problem.name, evaluations: error.evaluations });
  }
  onState?.(run.state());
  const [next] = run.chunks();
  if (!next) return door.enter(() => run.result());
  const drawsLeft = run.draws - (run.state().tally?.count ?? 0);
  const tallies =
    executor && !holdsFunction(run.job.plan)
      ? executor.run(run.job, run.chunks(), drawsLeft)
      : talliesHere(run, door);
  for await (const tally of tallies) {
    const isPrecise = door.enter(() => run.absorb(tally));
    onState?.(run.state());
    if (isPrecise) break;
    onProgress?.(run.progress());
    if (signal?.aborted) break;
  }
  // An executor that is kept waiting may heed the signal itself, and end early.
  return door.enter(() => run.result(signal?.aborted));
}
