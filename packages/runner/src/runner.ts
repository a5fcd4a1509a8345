import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError, type Chunk, type Executor, type Job, type Tally } from "@is/core";
import type { PluginModule } from "./plugins.js";
import { prepare } from "./task.js";
import { Workers } from "./workers.js";

export interface RunnerOptions {
  readonly plugins: readonly PluginModule[];
  /** The most threads to work on, the calling one included. The default is one for each core. */
  readonly threads?: number;
}

/** An executor whose threads, once started, serve later jobs too. */
export interface Runner extends Executor {
  /** Ends the threads. */
  close(): Promise<void>;
}

const MOST_THREADS = 256;

/** Inline work before a job's pace is believed: its first chunks run unoptimised code. */
const TRIAL_MS = 30;

/** Work that must be left for threads to repay their start. */
const WORTH_THREADS_MS = 200;

/** Chunks a thread that may be started and not yet yielded. This is what bounds memory. */
const READ_AHEAD = 8;

/** A chunk that has been started. A failure waits its turn, so the earliest chunk's is thrown. */
interface Started {
  outcome?: { readonly tally: Tally } | { readonly error: unknown };
  readonly settled: Promise<unknown>;
}

function start(work: () => Tally | Promise<Tally>): Started {
  const started: Started = {
    settled: (async () => work())().then(
      (tally) => (started.outcome = { tally }),
      (error: unknown) => (started.outcome = { error }),
    ),
  };
  return started;
}

/** Runs chunks on this thread, and calls `onLong` whenever their pace shows much work left. */
function paced(
  runChunk: (chunk: Chunk) => Tally,
  draws: number,
  onLong: () => void,
): (chunk: Chunk) => Tally {
  let drawsLeft = draws;
  let spentMs = 0;
  return (chunk) => {
    const began = performance.now();
    const tally = runChunk(chunk);
    const tookMs = performance.now() - began;
    const size = chunk.counts.reduce((sum, count) => sum + count, 0);
    drawsLeft -= size;
    spentMs += tookMs;
    if (spentMs > TRIAL_MS && (tookMs / size) * drawsLeft > WORTH_THREADS_MS) onLong();
    return tally;
  };
}

/**
 * An executor that works on the calling thread, and adds worker threads when a job proves long.
 * The clock decides only where a chunk runs, which has no effect on its tally.
 */
export function createRunner(options: RunnerOptions): Runner {
  const { plugins, threads = Math.min(availableParallelism(), MOST_THREADS) } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    throw new InputError(`Give a whole number from 1 to ${MOST_THREADS}; got ${threads}.`, [
      "threads",
    ]);
  let workers: Workers | undefined;

  async function* run(job: Job, chunks: Iterable<Chunk>, draws: number): AsyncGenerator<Tally> {
    const runInline = paced(await prepare(plugins, job), draws, () => {
      if (threads > 1) workers ??= new Workers(threads - 1, plugins, job);
    });
    const queue: Started[] = [];

    /** Yields the finished tallies at the head of the queue, waiting while it is over `limit`. */
    async function* drain(limit: number): AsyncGenerator<Tally> {
      while (queue.length > 0) {
        const { outcome, settled } = queue[0];
        if (outcome) {
          queue.shift();
          if ("error" in outcome) throw outcome.error;
          yield outcome.tally;
        } else if (queue.length > limit) await settled;
        else return;
      }
    }

    for (const chunk of chunks) {
      const helpers = workers;
      if (helpers?.hasRoom()) queue.push(start(() => helpers.run(job, chunk)));
      else {
        queue.push(start(() => runInline(chunk)));
        // Lets in the workers' replies, signals and timers.
        await nextTurn();
      }
      yield* drain(threads * READ_AHEAD - 1);
    }
    yield* drain(0);
  }

  async function close(): Promise<void> {
    const closing = workers;
    workers = undefined;
    await closing?.close();
  }

  return { run, close };
}
