import { setTimeout as delay } from "node:timers/promises";
import { InputError, type Job, type Tally } from "@is/core";
import { briefly, ClusterError, type Connection } from "./connection.js";
import type { Ledger } from "./ledger.js";
import { BEAT_MS, SILENT_BEATS, type RunNews, type WorkerNews } from "./protocol.js";
import { Roster } from "./roster.js";
import { RunStore } from "./run-store.js";

export interface Patience {
  /** Seconds to wait with no Redis, or no worker that can serve the run. The default is 30. */
  readonly wait?: number;
  /** Told of each fault that the run is waiting out or has made good. */
  readonly onNotice?: (message: string) => void;
  /** Ends a wait. Give the signal that `solveWith` has, which it reads only between chunks. */
  readonly signal?: { readonly aborted: boolean };
}

/** Beats that a fault lasts before it is mentioned: workers need a moment to answer. */
const NOTICE_BEATS = 3;

/** Sees one run through. Redis holds only copies, so whatever it loses is published again. */
export class Coordinator {
  readonly #connection: Connection;
  readonly #ledger: Ledger;
  readonly #patience: Patience;
  readonly #roster: Roster;
  readonly #store: RunStore;
  readonly #said = new Set<string>();
  #wake: (() => void) | undefined;
  #sending: Promise<void> | undefined;
  #isRenewalDue = true;
  #isOver = false;
  #redisFault: string | undefined;
  #unansweredBeats = 0;
  #stalledBeats = 0;
  #failure: ClusterError | undefined;

  constructor(
    connection: Connection,
    job: Job,
    digests: Pick<RunNews, "code" | "plugin">,
    ledger: Ledger,
    patience: Patience,
  ) {
    this.#connection = connection;
    this.#ledger = ledger;
    this.#patience = patience;
    this.#store = new RunStore(connection, job, digests);
    this.#roster = new Roster(this.#store.id, job.problem);
  }

  hear(news: WorkerNews): void {
    this.#roster.hear(news);
    this.#ledger.held(news.holding, news.ended);
    this.#send();
  }

  async *tallies(): AsyncGenerator<Tally> {
    const timer = setInterval(() => this.#beat(), BEAT_MS);
    void this.#receive();
    let hasYielded = false;
    try {
      while (!this.#ledger.isDone) {
        const answer = this.#ledger.take();
        this.#send();
        if (answer) {
          yield* answer.tallies;
          hasYielded = true;
          const { failure } = answer;
          if (failure?.path) throw new InputError(failure.message, failure.path);
          if (failure) throw new ClusterError(failure.message);
        } else if (this.#patience.signal?.aborted) {
          if (hasYielded) return;
          throw new ClusterError("The run was interrupted before any worker had answered.");
        } else if (this.#failure) throw this.#failure;
        else await new Promise<void>((resolve) => (this.#wake = resolve));
      }
    } finally {
      this.#isOver = true;
      clearInterval(timer);
      // A write still on its way would outlive the sweep.
      if (this.#sending) await briefly(this.#sending);
      await this.#store.remove();
    }
  }

  async #receive(): Promise<void> {
    while (!this.#isOver) {
      const answer = await this.#store
        .receive()
        .catch(() => delay(BEAT_MS, undefined, { ref: false }));
      if (!answer) continue;
      if (answer.needsCode) this.#roster.needsCode = true;
      this.#ledger.record(answer);
      this.#wake?.();
    }
  }

  /** Writes whatever is due, one batch at a time. After a fault, only the next beat tries again. */
  #send(): void {
    if (this.#sending || this.#isOver) return;
    this.#ledger.fill(this.#roster.threads);
    const hasWork = !this.#redisFault && this.#due().length > 0;
    if (!this.#isRenewalDue && !hasWork) return;
    this.#sending = this.#write()
      .then(
        () => {
          this.#redisFault = undefined;
          this.#unansweredBeats = 0;
        },
        (error: unknown) => void (this.#redisFault = this.#connection.describe(error)),
      )
      .then(() => {
        this.#sending = undefined;
        this.#send();
      });
  }

  #due() {
    return this.#ledger.unanswered().filter(({ job }) => job === undefined);
  }

  async #write(): Promise<void> {
    const ledger = this.#ledger;
    const store = this.#store;
    const isRenewal = this.#isRenewalDue;
    this.#isRenewalDue = false;
    if (isRenewal && (await store.restore()))
      for (const bundle of ledger.unanswered()) bundle.job = undefined;
    const due = this.#due();
    if (due.length > 0) {
      const jobs = due.map((bundle) => ({
        isUrgent: bundle.attempts > 0,
        id: ledger.issue(bundle, store.id),
        order: { chunks: bundle.chunks },
      }));
      await store.publish(jobs).catch((error: unknown) => {
        for (const bundle of due) Object.assign(bundle, { job: undefined, attempts: 0 });
        throw error;
      });
    }
    if (isRenewal) {
      const queued = await store.renew(ledger.unanswered().flatMap(({ job }) => job ?? []));
      if (ledger.audit(queued))
        this.#say("A worker went silent, so its chunks will be done again.");
    }
    await store.announce();
  }

  #beat(): void {
    this.#roster.beat();
    this.#unansweredBeats++;
    this.#isRenewalDue = true;
    this.#send();
    const { wait = 30 } = this.#patience;
    const obstacle = this.#obstacle();
    if (obstacle) {
      if (++this.#stalledBeats * BEAT_MS >= wait * 1000)
        this.#failure = new ClusterError(`Gave up after ${wait} s. ${obstacle}`);
      else if (this.#stalledBeats >= NOTICE_BEATS)
        this.#say(`${obstacle} Waiting up to ${wait} s.`);
    } else {
      if (this.#stalledBeats >= NOTICE_BEATS) {
        this.#said.clear();
        this.#patience.onNotice?.("The run is under way.");
      }
      this.#stalledBeats = 0;
      for (const objection of this.#roster.objections()) this.#say(objection);
    }
    this.#wake?.();
  }

  /** What keeps the run from moving at all. */
  #obstacle(): string | undefined {
    const { address } = this.#connection;
    const fault = this.#redisFault ?? (this.#unansweredBeats > SILENT_BEATS && "no answer");
    if (fault) return `Cannot use Redis at ${address} (${fault}).`;
    if (this.#roster.threads > 0) return undefined;
    const objections = this.#roster.objections();
    return objections.length > 0
      ? `No worker can serve this run. ${objections.join(" ")}`
      : `No workers are connected to ${address}. Start one with \`is worker --redis URL\`.`;
  }

  #say(message: string): void {
    if (!this.#said.has(message)) this.#patience.onNotice?.(message);
    this.#said.add(message);
  }
}
