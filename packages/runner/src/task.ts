import { chunkRunner, InputError, withSimulators } from "@is/core";
import type { Chunk, Job, Path, SimulatorHost, Tally } from "@is/core";
import { PluginError } from "./plugin-guard.js";
import { loadProblem, type PluginModule } from "./plugins.js";

/** A job, serialised once into shared memory so that a large plan is not copied for each chunk. */
export interface SharedJob {
  readonly id: number;
  readonly plugins: readonly PluginModule[];
  /** The folder of the user's code, if it may be run. */
  readonly codeFolder?: string;
  readonly bytes: Uint8Array;
}

/** A message to a worker. With no chunk, the worker only gets ready for the job. */
export interface Task {
  readonly job: SharedJob;
  readonly chunk?: Chunk;
}

/** A worker's answer. An input error travels as data, since cloning would drop its class and path. */
export interface Reply {
  readonly tally?: Tally;
  readonly inputError?: { readonly message: string; readonly path: Path };
  readonly pluginError?: string;
}

/** Rebuilds a job's sampler, as every thread does for itself. `host` runs the job's own code. */
export async function prepare(
  plugins: readonly PluginModule[],
  job: Job,
  host?: SimulatorHost | null,
): Promise<(chunk: Chunk) => Tally> {
  const problem = await loadProblem(plugins, job.problem);
  if ("analyse" in problem)
    throw new InputError(`${job.problem} only reads data, so it has no chunks to run.`, [
      "problem",
    ]);
  const permitted = withSimulators(host);
  const runChunk = chunkRunner(
    permitted(() => problem.sampler(job.plan)),
    job.seed,
    job.keepDraws,
  );
  return (chunk) => permitted(() => runChunk(chunk));
}

export async function toReply(work: () => Promise<Tally | undefined>): Promise<Reply> {
  try {
    return { tally: await work() };
  } catch (error) {
    if (error instanceof PluginError) return { pluginError: error.message };
    if (!(error instanceof InputError)) throw error;
    return { inputError: { message: error.message, path: error.path } };
  }
}

export function fromReply({ tally, inputError, pluginError }: Reply): Tally | undefined {
  if (pluginError !== undefined) throw new PluginError(pluginError);
  if (inputError) throw new InputError(inputError.message, inputError.path);
  return tally;
}
