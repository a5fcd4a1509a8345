import { serialize } from "node:v8";
import type { Chunk, Job, Tally } from "@is/core";
import type { Tinypool } from "tinypool";
import { WORKER_ENTRY } from "./entries.js";
import type { PluginModule } from "./plugins.js";
import { fromReply, type SharedJob, type Task } from "./task.js";

/** Chunks that a worker holds at once, so it never idles while the main thread does its own. */
const CHUNKS_IN_HAND = 4;

/** Sampling makes little garbage, so a small nursery costs no time and keeps memory flat. */
const NURSERY_MB = 4;

/** Worker threads that boot in the background, and take chunks once they all have. */
export class Workers {
  /** Settles once the threads have booted, or have failed to. */
  readonly booting: Promise<unknown>;
  /** Settles once the threads have been launched, after which they boot without this one. */
  readonly launching: Promise<unknown>;
  readonly #count: number;
  readonly #plugins: readonly PluginModule[];
  readonly #codeFolder: string | undefined;
  readonly #shared = new WeakMap<Job, SharedJob>();
  readonly #pool: Promise<Tinypool>;
  #jobs = 0;
  #inHand = 0;
  #booted = false;
  #failure: { readonly error: unknown } | undefined;

  constructor(count: number, plugins: readonly PluginModule[], firstJob: Job, codeFolder?: string) {
    this.#count = count;
    this.#plugins = plugins;
    this.#codeFolder = codeFolder;
    this.#pool = this.#createPool();
    this.launching = Promise.allSettled([this.#pool]);
    // The pool gives each task to its least busy thread, so every thread gets one of these.
    const task = { job: this.#share(firstJob) };
    this.booting = Promise.all(Array.from({ length: count }, () => this.#send(task))).then(
      () => (this.#booted = true),
      (error: unknown) => (this.#failure ??= { error }),
    );
  }

  /** Whether a chunk sent now would be started soon. Throws if the threads could not boot. */
  hasRoom(): boolean {
    if (this.#failure) throw this.#failure.error;
    return this.#booted && this.#inHand < this.#count * CHUNKS_IN_HAND;
  }

  async run(job: Job, chunk: Chunk): Promise<Tally> {
    this.#inHand++;
    try {
      return (await this.#send({ job: this.#share(job), chunk })) as Tally;
    } finally {
      this.#inHand--;
    }
  }

  async close(): Promise<void> {
    await (await this.#pool).destroy();
  }

  async #createPool(): Promise<Tinypool> {
    const { Tinypool } = await import("tinypool");
    const pool = new Tinypool({
      filename: WORKER_ENTRY.href,
      execArgv: [],
      minThreads: this.#count,
      maxThreads: this.#count,
      concurrentTasksPerWorker: CHUNKS_IN_HAND,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    pool.on("error", (error: unknown) => (this.#failure ??= { error }));
    return pool;
  }

  async #send(task: Task): Promise<Tally | undefined> {
    return fromReply(await (await this.#pool).run(task));
  }

  #share(job: Job): SharedJob {
    let shared = this.#shared.get(job);
    if (!shared) {
      const serialised = serialize(job);
      const bytes = new Uint8Array(new SharedArrayBuffer(serialised.length));
      bytes.set(serialised);
      shared = { id: this.#jobs++, plugins: this.#plugins, codeFolder: this.#codeFolder, bytes };
      this.#shared.set(job, shared);
    }
    return shared;
  }
}
