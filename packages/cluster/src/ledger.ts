import type { Chunk } from "@is/core";
import { BEAT_MS, SILENT_BEATS, type Answer } from "./protocol.js";

/** Work in a job: enough to hide its trip through Redis, little enough to share and to redo. */
const BUNDLE_MS = 100;
const MOST_CHUNKS = 64;

/** Bundles for each thread: unanswered, and in all. The second is what bounds memory. */
const UNANSWERED = 2;
const READ_AHEAD = 8;

/** A bundle is overdue at this multiple of the slowest pace yet seen, and never sooner than this. */
const OVERDUE_FACTOR = 8;
const OVERDUE_MS = 4000;

/** The allowance before any answer has shown the model's pace. */
const UNPACED_MS = 60_000;

export interface Bundle {
  readonly chunks: readonly Chunk[];
  readonly draws: number;
  /** The id of its latest job in the queue. None when it has to be published. */
  job?: string;
  attempts: number;
  /** Beats since that job was last seen in the queue or in a worker's hands. */
  unseen: number;
  /** Beats since that job was last seen in the queue. */
  taken: number;
  answer?: Answer;
}

/** The truth about a run: which chunks are out, which are back, and which must go out again. */
export class Ledger {
  readonly #chunks: Iterator<Chunk>;
  /** In chunk order, by the first chunk's index. */
  readonly #bundles = new Map<number, Bundle>();
  #next: IteratorResult<Chunk>;
  #drawsLeft: number;
  #msPerDraw: number | undefined;
  #slowestMsPerDraw = 0;

  constructor(chunks: Iterable<Chunk>, draws: number) {
    this.#chunks = chunks[Symbol.iterator]();
    this.#next = this.#chunks.next();
    this.#drawsLeft = draws;
  }

  get isDone(): boolean {
    return this.#next.done === true && this.#bundles.size === 0;
  }

  unanswered(): Bundle[] {
    return [...this.#bundles.values()].filter(({ answer }) => !answer);
  }

  /** Reads ahead far enough to keep this many threads busy. */
  fill(threads: number): void {
    let room = Math.min(
      threads * UNANSWERED - this.unanswered().length,
      threads * READ_AHEAD - this.#bundles.size,
    );
    for (; room > 0 && !this.#next.done; room--) {
      // Bundles shrink towards the end, so that the threads finish together.
      const wanted = Math.min(BUNDLE_MS / (this.#msPerDraw ?? Infinity), this.#drawsLeft / threads);
      const chunks: Chunk[] = [];
      let draws = 0;
      while (!this.#next.done && chunks.length < MOST_CHUNKS && (draws === 0 || draws < wanted)) {
        chunks.push(this.#next.value);
        draws += this.#next.value.counts.reduce((sum, count) => sum + count, 0);
        this.#next = this.#chunks.next();
      }
      this.#drawsLeft -= draws;
      this.#bundles.set(chunks[0].index, { chunks, draws, attempts: 0, unseen: 0, taken: 0 });
    }
  }

  /** Keeps the first answer for each bundle, so work that was done twice counts once. */
  record(answer: Answer): void {
    const bundle = this.#bundles.get(answer.first);
    if (!bundle || bundle.answer) return;
    if (answer.needsCode) {
      bundle.job = undefined;
      return;
    }
    bundle.answer = answer;
    this.#msPerDraw = answer.tookMs / bundle.draws;
    this.#slowestMsPerDraw = Math.max(this.#slowestMsPerDraw, this.#msPerDraw);
  }

  /** Removes and returns the answer that is next in order, if it has come. */
  take(): Answer | undefined {
    const [head] = this.#bundles.values();
    if (head?.answer) this.#bundles.delete(head.answer.first);
    return head?.answer;
  }

  /** Notes the jobs that a worker says it is working on, or is handing back as it stops. */
  held(jobs: readonly string[], areHandedBack = false): void {
    for (const job of jobs) {
      const bundle = this.#bundles.get(Number(job.split("_")[1]));
      if (bundle?.job !== job) continue;
      bundle.unseen = 0;
      if (areHandedBack) bundle.job = undefined;
    }
  }

  /** Gives a bundle the id of a new job, which is unique among all runs. */
  issue(bundle: Bundle, run: string): string {
    bundle.unseen = bundle.taken = 0;
    return (bundle.job = `${run}_${bundle.chunks[0].index}_${bundle.attempts++}`);
  }

  /** Once a beat, marks what is lost or overdue to go out again. Says whether any was lost. */
  audit(queued: ReadonlySet<string>): boolean {
    let anyLost = false;
    for (const bundle of this.unanswered()) {
      if (bundle.job === undefined || queued.has(bundle.job)) {
        bundle.unseen = bundle.taken = 0;
        continue;
      }
      const isLost = ++bundle.unseen > SILENT_BEATS;
      if (isLost || ++bundle.taken * BEAT_MS > this.#allowanceMs(bundle)) bundle.job = undefined;
      anyLost ||= isLost;
    }
    return anyLost;
  }

  /** It doubles with each attempt, so a chunk that is merely slow is seldom repeated. */
  #allowanceMs({ draws, attempts }: Bundle): number {
    const expected = OVERDUE_FACTOR * this.#slowestMsPerDraw * draws;
    const first = this.#msPerDraw === undefined ? UNPACED_MS : Math.max(OVERDUE_MS, expected);
    return first * 2 ** (attempts - 1);
  }
}
