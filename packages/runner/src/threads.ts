import { availableParallelism } from "node:os";
import { InputError } from "@is/core";

const MOST_THREADS = 256;

/** A checked number of threads. The default is one for each core. */
export function threadCount(threads = Math.min(availableParallelism(), MOST_THREADS)): number {
  if (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS) return threads;
  throw new InputError(`Give a whole number from 1 to ${MOST_THREADS}; got ${threads}.`, [
    "threads",
  ]);
}
