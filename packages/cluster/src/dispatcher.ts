import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import type { Job } from "bullmq";
import { Tinypool } from "tinypool";
import { Assignment } from "./assignment.js";
import { briefly, ignore, type Connection } from "./connection.js";
import { mismatchOf, type WorkerCode } from "./digests.js";
import { BEAT_MS, BUILD, EXPIRY_MS, hasPlugin, VERSION } from "./protocol.js";
import type { Answer, Order, RunNews } from "./protocol.js";
import type { Task } from "./thread.js";

export interface Abilities extends WorkerCode {
  readonly threads: number;
}

/** Sampling makes little garbage, so a small nursery costs no time and keeps memory flat. */
const NURSERY_MB = 4;

/** Shares a worker's threads among runs. It computes nothing, so a slow model never silences it. */
export class Dispatcher {
  readonly id = `${hostname()}:${process.pid}:${randomBytes(2).toString("hex")}`;
  readonly #connection: Connection;
  readonly #abilities: Abilities;
  readonly #plugins: readonly string[];
  readonly #pool: Tinypool;
  readonly #runs = new Map<string, Assignment>();
  /** Runs whose code is being compared, or differs. They are compared again while they wait. */
  readonly #applicants = new Map<
    string,
    { isDue: boolean; isBusy: boolean; silence: number; mismatch?: string }
  >();
  readonly #timer = setInterval(() => this.#beat(), BEAT_MS);
  #busy = 0;
  #isFetching = false;
  #isClosed = false;

  constructor(connection: Connection, abilities: Abilities) {
    this.#connection = connection;
    this.#abilities = abilities;
    this.#plugins = abilities.plugins.map(({ name }) => name);
    this.#pool = new Tinypool({
      // Threads run the built file, even when this one is run from its source.
      filename: new URL("../dist/thread.js", import.meta.url).href,
      execArgv: [],
      minThreads: abilities.threads,
      maxThreads: abilities.threads,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    // A thread that dies is replaced, and fails the task that it had.
    this.#pool.on("error", ignore);
  }

  hear(news: RunNews): void {
    const { id, version, build, problem, ended } = news;
    if (this.#isClosed || version !== VERSION || build !== BUILD) return;
    if (!hasPlugin(this.#plugins, problem)) return;
    const known = this.#runs.get(id);
    if (ended) {
      this.#applicants.delete(id);
      if (known) void this.#leave(known);
    } else if (known) {
      known.heard();
      void this.#fetch();
    } else void this.#admit(news);
  }

  /** Joins a run whose code is the same as this worker's. */
  async #admit(news: RunNews): Promise<void> {
    const { id } = news;
    const applicant = this.#applicants.get(id) ?? { isDue: true, isBusy: false, silence: 0 };
    this.#applicants.set(id, Object.assign(applicant, { silence: 0 }));
    if (applicant.isBusy || !applicant.isDue) return;
    applicant.isBusy = true;
    const mismatch = await mismatchOf(news, this.#abilities);
    Object.assign(applicant, { mismatch, isBusy: false, isDue: false });
    if (this.#isClosed || this.#applicants.get(id) !== applicant) return;
    if (!mismatch) {
      this.#applicants.delete(id);
      const level = Math.max(0, ...[...this.#runs.values()].map(({ usedMs }) => usedMs));
      this.#runs.set(id, new Assignment(this.#connection, id, this.id, level));
    }
    void this.#announce();
    void this.#fetch();
  }

  /** Hands back the jobs in hand, and ends the threads. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#timer);
    const farewell = this.#announce();
    const leaving = [...this.#runs.values()].map((run) => this.#leave(run));
    await briefly(Promise.allSettled([farewell, ...leaving, this.#pool.destroy()]));
  }

  #announce(): Promise<void> {
    const { threads, codeFolder } = this.#abilities;
    const jobs = [...this.#runs.values()].flatMap((run) => [...run.jobs]);
    const news = {
      id: this.id,
      version: VERSION,
      build: BUILD,
      mismatches: Object.fromEntries([...this.#applicants].map(([id, run]) => [id, run.mismatch])),
      plugins: this.#plugins,
      allowCode: codeFolder !== undefined,
      threads,
      holding: jobs.flatMap(({ id }) => id ?? []),
      ended: this.#isClosed,
    };
    return this.#connection.announce("workers", news).catch(ignore);
  }

  #beat(): void {
    void this.#announce();
    for (const [id, applicant] of this.#applicants) {
      applicant.isDue = true;
      if (++applicant.silence * BEAT_MS > EXPIRY_MS) this.#applicants.delete(id);
    }
    for (const run of this.#runs.values()) {
      run.beat();
      if (!run.hasExpired) continue;
      void this.#leave(run);
      run.sweepIfDead().catch(ignore);
    }
  }

  #leave(run: Assignment): Promise<void> {
    this.#runs.delete(run.id);
    return run.end();
  }

  /** Gives each free thread to the run that holds the fewest, or else has had the least time. */
  async #fetch(): Promise<void> {
    if (this.#isFetching) return;
    this.#isFetching = true;
    while (this.#busy < this.#abilities.threads) {
      const [run] = [...this.#runs.values()]
        .filter(({ isWorthAsking }) => isWorthAsking)
        .sort((a, b) => a.jobs.size - b.jobs.size || a.usedMs - b.usedMs);
      if (!run) break;
      const taken = await run.take();
      if (!this.#runs.has(run.id)) void run.end();
      else if (taken) void this.#work(run, taken.job, taken.plan);
    }
    this.#isFetching = false;
  }

  async #work(run: Assignment, job: Job<Order>, plan: Uint8Array): Promise<void> {
    const { plugins, codeFolder } = this.#abilities;
    const { chunks } = job.data;
    const live = [...this.#runs.keys()];
    const task: Task = { run: run.id, chunks, plan, live, plugins, codeFolder };
    this.#busy++;
    const answer: Answer = await this.#pool.run(task, { signal: run.signal }).catch((error) => ({
      first: chunks?.[0]?.index,
      tallies: [],
      tookMs: 0,
      failure: { message: `Its thread died (${String(error)}).` },
    }));
    // A thread that was ended on purpose says nothing about the problem.
    if (!this.#isClosed && !run.signal.aborted) {
      run.usedMs += answer.tookMs;
      run.isRefused ||= answer.needsCode === true;
      await run.deliver(job, this.#signed(answer));
    }
    this.#busy--;
    void this.#fetch();
  }

  /** Names this worker in a failure that may be its own: a crash, or its copy of the user's code. */
  #signed(answer: Answer): Answer {
    const { failure } = answer;
    if (!failure || (failure.path && this.#abilities.codeFolder === undefined)) return answer;
    return {
      ...answer,
      failure: { ...failure, message: `On worker ${this.id}: ${failure.message}` },
    };
  }
}
