import type { Result } from "../contracts/estimate.js";
import type { Executor } from "../contracts/executor.js";
import type { Analysis, Problem } from "../contracts/problem.js";
import type { RunOptions } from "../sampling/budget.js";
import { chunkRunner } from "../sampling/chunk-runner.js";
import { analyse } from "./analyse.js";
import { Run, type Method, type Progress } from "./run.js";
import type { RunState } from "./state.js";

export interface ExecutionOptions extends RunOptions {
  /** Once `aborted` is true, the run ends with the estimate so far. An AbortSignal will do. */
  readonly signal?: { readonly aborted: boolean };
  readonly onProgress?: (progress: Progress) => void;
  /** A state that a run of the same problem and input reported. The run goes on from there. */
  readonly resume?: RunState;
  /** Called after planning and after every chunk. Later work never changes a reported state. */
  readonly onState?: (state: RunState) => void;
}

/** Solves a problem on this thread. `input` must have passed the problem's schema. */
export function solve<Input, Plan>(
  problem: Method<Input, Plan> | Pick<Analysis<Input>, "name" | "analyse">,
  input: Input,
  options: RunOptions = {},
): Result {
  if ("analyse" in problem) return analyse(problem, input, options);
  const run = new Run(problem, input, options);
  const runChunk = chunkRunner(run.sampler, run.job.seed, run.job.keepDraws);
  for (const chunk of run.chunks()) if (run.absorb(runChunk(chunk))) break;
  return run.result();
}

/** Solves a problem on any executor, with the same result as `solve`. */
export async function solveWith<Input, Plan>(
  executor: Executor,
  problem: Problem<Input, Plan> | Analysis<Input>,
  input: Input,
  options: ExecutionOptions = {},
): Promise<Result> {
  if ("analyse" in problem) return analyse(problem, input, options);
  const run = new Run(problem, input, options, options.resume);
  options.onState?.(run.state());
  const drawsLeft = run.draws - (options.resume?.tally?.count ?? 0);
  const [next] = run.chunks();
  if (!next) return run.result();
  for await (const tally of executor.run(run.job, run.chunks(), drawsLeft)) {
    const isPrecise = run.absorb(tally);
    options.onState?.(run.state());
    if (isPrecise) break;
    options.onProgress?.(run.progress());
    if (options.signal?.aborted) return run.result(true);
  }
  // An executor that is kept waiting may heed the signal itself, and end early.
  return run.result(options.signal?.aborted);
}
