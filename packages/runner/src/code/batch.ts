import type { Simulator } from "@is/core";
import type { Fault } from "@is/core/own-code";

/** Points and the room for their outputs, as columns in shared memory. */
export interface Batch {
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  readonly count: number;
}

/** The points of a batch from `from` up to, and without, `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/**
 * One way of running code, in which each call at a time is one evaluation at a time. It fills the
 * range's outputs, or finds its first fault. The signal abandons the work.
 */
export type Evaluator = (
  batch: Batch,
  range: Range,
  expectedMs: number,
  signal: AbortSignal,
) => Promise<Fault | undefined>;

const DEFAULT_TIMEOUT_SECONDS = 3600;
const LONGEST_TEXT = 4000;

export const timeoutMs = ({ timeout = DEFAULT_TIMEOUT_SECONDS }: Simulator): number =>
  1000 * timeout;

export const tooSlow = (simulator: Simulator): string =>
  `timed out after ${timeoutMs(simulator) / 1000} s (raise timeout if it needs longer)`;

/** The end of a growing text, which is where a program says why it failed. */
export const keepTail = (text: string, more: string): string => (text + more).slice(-LONGEST_TEXT);
