import type { Tally } from "../tally/tally.js";
import type { SimulatorHost } from "./simulator.js";

/** All that a worker needs to rebuild a run's sampler. Plain data. */
export interface Job {
  readonly problem: string;
  readonly plan: unknown;
  readonly seed: string;
  /** Set when the tallies must hold their draws, whatever the sampler says. */
  readonly keepDraws?: boolean;
}

/** A piece of a run. Its draws depend only on the job and on these numbers. */
export interface Chunk {
  readonly index: number;
  /** Draws from each stratum. */
  readonly counts: readonly number[];
}

/** Runs chunks somewhere: inline, on threads or on a cluster. It knows no domain. */
export interface Executor {
  /** Runs the own code of this executor's runs, in their pilots. Null if it allows none. */
  readonly host?: SimulatorHost | null;
  /**
   * Yields the chunks' tallies in chunk order. The caller may stop early, so `chunks` should be
   * read only a little ahead. `draws` is the most that the chunks can add up to.
   */
  run(job: Job, chunks: Iterable<Chunk>, draws: number): AsyncIterable<Tally>;
}
