import type { Tally } from "@is/core";

/** A chunk that has been started. A failure waits its turn, so the earliest chunk's is thrown. */
interface Started {
  outcome?: { readonly tally: Tally } | { readonly error: unknown };
  readonly settled: Promise<unknown>;
}

/** Chunks under way, whose tallies are given up in the order in which they were started. */
export class ChunkQueue {
  readonly #queue: Started[] = [];

  add(work: () => Tally | Promise<Tally>): void {
    const started: Started = {
      settled: (async () => work())().then(
        (tally) => (started.outcome = { tally }),
        (error: unknown) => (started.outcome = { error }),
      ),
    };
    this.#queue.push(started);
  }

  /** A promise for each chunk that has not finished. */
  running(): Promise<unknown>[] {
    return this.#queue.filter(({ outcome }) => !outcome).map(({ settled }) => settled);
  }

  hasFailure(): boolean {
    return this.#queue.some(({ outcome }) => outcome && "error" in outcome);
  }

  /** Yields the finished tallies at the head of the queue, waiting while it is over `limit`. */
  async *drain(limit: number): AsyncGenerator<Tally> {
    while (this.#queue.length > 0) {
      const { outcome, settled } = this.#queue[0];
      if (outcome) {
        this.#queue.shift();
        if ("error" in outcome) throw outcome.error;
        yield outcome.tally;
      } else if (this.#queue.length > limit) await settled;
      else return;
    }
  }
}
