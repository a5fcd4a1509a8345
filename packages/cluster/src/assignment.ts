import { setMaxListeners } from "node:events";
import { serialize } from "node:v8";
import { Worker, type Job } from "bullmq";
import { briefly, ignore, type Connection } from "./connection.js";
import { BEAT_MS, EXPIRY_MS, keysOf, PREFIX, SILENT_BEATS } from "./protocol.js";
import type { Answer, Order } from "./protocol.js";

/** Pushes an answer only while the run's plan exists, so a late one leaves no key behind. */
const DELIVER = `if redis.call("exists", KEYS[1]) == 1 then
  redis.call("rpush", KEYS[2], ARGV[1])
  redis.call("pexpire", KEYS[2], ARGV[2])
end`;

/** Work for a run that has ended may finish within this time: a new thread would cost more. */
const GRACE_MS = 1000;

/** A worker's part in one run. */
export class Assignment {
  readonly id: string;
  /** The jobs taken and not yet answered. */
  readonly jobs = new Set<Job<Order>>();
  /** Thread time given to the run, counted from the level of the others when it came. */
  usedMs: number;
  /** Set once the run has proved to need code that this worker may not run. */
  isRefused = false;
  readonly #connection: Connection;
  readonly #token: string;
  readonly #abandoned = new AbortController();
  #consumer: Worker<Order> | undefined;
  #plan: Uint8Array | undefined;
  #mayHaveJobs = true;
  #silence = 0;

  constructor(connection: Connection, id: string, token: string, usedMs: number) {
    this.#connection = connection;
    this.id = id;
    this.#token = token;
    this.usedMs = usedMs;
    setMaxListeners(0, this.signal);
  }

  /** Aborts when the run's unfinished work should be cut off. */
  get signal(): AbortSignal {
    return this.#abandoned.signal;
  }

  get isWorthAsking(): boolean {
    return this.#mayHaveJobs && !this.isRefused && this.#silence <= SILENT_BEATS;
  }

  get hasExpired(): boolean {
    return this.#silence * BEAT_MS > EXPIRY_MS;
  }

  /** The run has announced itself, as it does whenever it adds jobs. */
  heard(): void {
    this.#silence = 0;
    this.#mayHaveJobs = true;
  }

  beat(): void {
    this.#silence++;
    for (const job of this.jobs) job.extendLock(this.#token, EXPIRY_MS).catch(ignore);
  }

  /** The next job and the plan, if Redis has both. The run makes good any job that is dropped. */
  async take(): Promise<{ job: Job<Order>; plan: Uint8Array } | undefined> {
    this.#mayHaveJobs = false;
    try {
      const plan = (this.#plan ??= await this.#fetchPlan());
      if (!plan) return undefined;
      const job = await this.#open().getNextJob(this.#token, { block: false });
      if (!job) return undefined;
      this.#mayHaveJobs = true;
      this.jobs.add(job);
      return { job, plan };
    } catch {
      // A consumer whose start failed stays failed, so the next attempt makes another.
      void this.#closeConsumer();
      return undefined;
    }
  }

  async deliver(job: Job<Order>, answer: Answer): Promise<void> {
    const { plan, answers } = keysOf(this.id);
    try {
      await this.#connection.redis.eval(DELIVER, 2, plan, answers, serialize(answer), EXPIRY_MS);
      await job.moveToCompleted(null, this.#token, false);
    } catch {
      // Either the run has ended, or it will miss the answer and ask again.
    } finally {
      this.jobs.delete(job);
    }
  }

  async end(): Promise<void> {
    setTimeout(() => this.#abandoned.abort(), GRACE_MS).unref();
    await this.#closeConsumer();
  }

  /** Deletes what a killed run had made since it last set its keys to expire. */
  async sweepIfDead(): Promise<void> {
    if (!(await this.#connection.redis.exists(keysOf(this.id).plan)))
      await this.#connection.sweep(this.id);
  }

  async #fetchPlan(): Promise<Uint8Array | undefined> {
    const stored = await this.#connection.redis.getBuffer(keysOf(this.id).plan);
    if (!stored) return undefined;
    const plan = new Uint8Array(new SharedArrayBuffer(stored.length));
    plan.set(stored);
    return plan;
  }

  /** Jobs are fetched by hand, as one set of threads serves the queues of all runs. */
  #open(): Worker<Order> {
    return (this.#consumer ??= new Worker<Order>(this.id, null, {
      connection: this.#connection.redis,
      prefix: PREFIX,
      autorun: false,
      skipVersionCheck: true,
      lockDuration: EXPIRY_MS,
    }).on("error", ignore));
  }

  async #closeConsumer(): Promise<void> {
    const consumer = this.#consumer;
    this.#consumer = undefined;
    if (consumer) await briefly(consumer.close(true));
  }
}
