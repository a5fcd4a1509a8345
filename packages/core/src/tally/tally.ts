import type { Layout } from "../contracts/sampler.js";

/** A mergeable summary of draws. Plain data and typed arrays, so it can be posted to a thread. */
export interface Tally {
  readonly layout: Layout;
  /** Draws so far. */
  readonly count: number;
}
