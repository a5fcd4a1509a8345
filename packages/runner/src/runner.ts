import { resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  lendSimulators,
  type Chunk,
  type Executor,
  type Job,
  type SimulatorHost,
  type Tally,
} from "@is/core";
import { simulatorHost } from "./code/host.js";
import type { PluginModule } from "./plugins.js";
import { ChunkQueue } from "./queue.js";
import { prepare } from "./task.js";
import { threadCount } from "./threads.js";
import { Workers } from "./workers.js";

export interface RunnerOptions {
  readonly plugins: readonly PluginModule[];
  /** The most threads to work on, the calling one included. The default is one for each core. */
  readonly threads?: number;
  /**
   * Lets this runner's runs use a user's modules and commands, found from `folder`, until `close`.
   * Calls that do not wait, such as `solve`, borrow the permission. Other runners never do.
   */
  readonly code?: { readonly folder: string };
}

/** An executor whose threads, once started, serve later jobs too. */
export interface Runner extends Executor {
  /** Ends the threads. */
  close(): Promise<void>;
}

/** Inline work before a job's pace is believed: its first chunks run unoptimised code. */
const TRIAL_MS = 15;

/** Work that must be left for threads to repay their start. */
const WORTH_THREADS_MS = 200;

/** The same for a user's code, which each worker must load again. */
const WORTH_DELEGATING_MS = 2000;

/** Chunks a thread that may be started and not yet yielded. This is what bounds memory. */
const READ_AHEAD = 8;

/** Runs chunks on this thread, and calls `onLong` whenever their pace shows much work left. */
function paced(
  runChunk: (chunk: Chunk) => Tally,
  draws: number,
  onLong: (msLeft: number, chunksLeft: number) => void,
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
    const msLeft = (tookMs / size) * drawsLeft;
    if (spentMs > TRIAL_MS && msLeft > WORTH_THREADS_MS) onLong(msLeft, drawsLeft / size);
    return tally;
  };
}

/**
 * An executor that works on the calling thread, and adds worker threads when a job proves long.
 * The clock decides only where a chunk runs, which has no effect on its tally.
 */
export function createRunner(options: RunnerOptions): Runner {
  const { plugins } = options;
  const threads = threadCount(options.threads);
  const folder = options.code && resolve(options.code.folder);
  const host = folder === undefined ? undefined : simulatorHost({ folder, threads });
  const readAhead = threads * READ_AHEAD - 1;
  let workers: Workers | undefined;
  // A pilot may outlast `close`, and must not start the host's threads again.
  const awaited: SimulatorHost["awaited"] = async (...batch) => {
    if (!permission) throw new Error("The runner was closed while a run was using it.");
    return host?.awaited?.(...batch);
  };
  let permission: SimulatorHost | null = host ? Object.assign(host.bind(null), { awaited }) : null;
  const endLoan = host && lendSimulators(host);

  /**
   * Gives each of `threads` workers one chunk at a time. This thread evaluates nothing, so it is
   * free to hand over each tally as it comes, and to hear signals.
   */
  async function* delegate(job: Job, chunks: Iterable<Chunk>): AsyncGenerator<Tally> {
    const team = new Workers(threads, plugins, job, folder);
    const queue = new ChunkQueue();
    try {
      await team.booting;
      for (const chunk of chunks) {
        queue.add(() => team.run(job, chunk));
        if (queue.running().length >= threads) await Promise.race(queue.running());
        yield* queue.drain(queue.hasFailure() ? 0 : readAhead);
      }
      yield* queue.drain(0);
    } finally {
      // Evaluations that nobody waits for must not compete with the next job's.
      await team.close();
    }
  }

  async function* run(job: Job, chunks: Iterable<Chunk>, draws: number): AsyncGenerator<Tally> {
    const allowed = permission;
    let simulates = false;
    const watched: SimulatorHost | null =
      allowed &&
      ((simulator) => {
        const simulate = allowed(simulator);
        return (points, out) => {
          simulates = true;
          simulate(points, out);
        };
      });
    let delegating = false;
    const runInline = paced(await prepare(plugins, job, watched), draws, (msLeft, chunksLeft) => {
      // The host spreads each batch over the threads, which is the better way for a few chunks.
      if (simulates) delegating = msLeft > WORTH_DELEGATING_MS && chunksLeft >= 2 * threads;
      else if (threads > 1) workers ??= new Workers(threads - 1, plugins, job, folder);
    });
    const queue = new ChunkQueue();
    // One iterator that can be handed on part-way, and that closes `chunks` when it is left.
    const rest = (function* () {
      yield* chunks;
    })();
    let isFirst = true;

    for (const chunk of rest) {
      // Where code is allowed, the first chunk shows whether the job runs any.
      const helpers = host && (isFirst || simulates) ? undefined : workers;
      isFirst = false;
      if (helpers?.hasRoom()) queue.add(() => helpers.run(job, chunk));
      else {
        queue.add(() => runInline(chunk));
        // Lets in the workers' replies, signals and timers.
        await nextTurn();
        // Loading the pool takes many turns, and a chunk between each two would delay it.
        await workers?.launching;
      }
      yield* queue.drain(delegating ? 0 : readAhead);
      if (delegating) return yield* delegate(job, rest);
    }
    yield* queue.drain(0);
  }

  async function close(): Promise<void> {
    const closing = workers;
    workers = undefined;
    endLoan?.();
    permission = null;
    await Promise.all([closing?.close(), host?.close()]);
  }

  return {
    run,
    close,
    get host() {
      return permission;
    },
  };
}
