import { randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import type { Job } from "@is/core";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { briefly, ignore, type Connection } from "./connection.js";
import { BEAT_MS, BUILD, EXPIRY_MS, keysOf, PREFIX, VERSION } from "./protocol.js";
import type { Answer, Order, RunNews } from "./protocol.js";

/** All that one run keeps in Redis. Any of it may vanish, and any call may fail. */
export class RunStore {
  readonly id = randomUUID();
  readonly #keys = keysOf(this.id);
  readonly #connection: Connection;
  readonly #inbox: Redis;
  readonly #plan: Buffer;
  readonly #news: RunNews;
  #queue: Queue<Order> | undefined;

  constructor(connection: Connection, job: Job, digests: Pick<RunNews, "code" | "plugin">) {
    this.#connection = connection;
    this.#plan = serialize(job);
    this.#news = { id: this.id, version: VERSION, build: BUILD, problem: job.problem, ...digests };
    this.#inbox = connection.client();
  }

  /** Stores the plan if it is not there, and says whether it had to. */
  async restore(): Promise<boolean> {
    const { redis } = this.#connection;
    if (await redis.pexpire(this.#keys.plan, EXPIRY_MS)) return false;
    await redis.set(this.#keys.plan, this.#plan, "PX", EXPIRY_MS);
    return true;
  }

  /** Puts off the expiry of the queue and of these jobs, and returns the ids still waiting. */
  async renew(jobs: readonly string[]): Promise<Set<string>> {
    const queue = await this.#open();
    const keys = [...Object.values(queue.keys), ...jobs.map((job) => queue.toKey(job))];
    await this.#connection.redis.pipeline(keys.map((key) => ["pexpire", key, EXPIRY_MS])).exec();
    return new Set(await queue.getRanges(["waiting"], 0, -1));
  }

  /** An urgent job goes to the front of the queue. */
  async publish(jobs: readonly { id: string; order: Order; isUrgent: boolean }[]): Promise<void> {
    const queue = await this.#open();
    await queue.addBulk(
      jobs.map(({ id, order, isUrgent }) => ({
        name: "chunks",
        data: order,
        opts: { jobId: id, lifo: isUrgent, removeOnComplete: true, removeOnFail: true },
      })),
    );
  }

  announce(): Promise<void> {
    return this.#connection.announce("runs", this.#news);
  }

  /** Waits up to a beat for the next answer. */
  async receive(): Promise<Answer | undefined> {
    const popped = await this.#inbox.blpopBuffer(this.#keys.answers, BEAT_MS / 1000);
    return popped ? (deserialize(popped[1]) as Answer) : undefined;
  }

  /** Tells the workers to stop, and deletes every key. */
  async remove(): Promise<void> {
    const connection = this.#connection;
    connection.release(this.#inbox);
    const ended = connection.announce("runs", { ...this.#news, ended: true });
    await briefly(Promise.allSettled([ended, connection.sweep(this.id), this.#queue?.close()]));
  }

  async #open(): Promise<Queue<Order>> {
    const queue = (this.#queue ??= new Queue<Order>(this.id, {
      connection: this.#connection.redis,
      prefix: PREFIX,
      skipVersionCheck: true,
      streams: { events: { maxLen: 1 } },
    }).on("error", ignore));
    try {
      await queue.waitUntilReady();
      return queue;
    } catch (error) {
      // A queue whose start failed stays failed.
      this.#queue = undefined;
      queue.close().catch(ignore);
      throw error;
    }
  }
}
