import type { Fault } from "@is/core/own-code";
import type { Batch, Evaluator } from "./batch.js";

/** The time that a part should take: short, so that lanes finish together. */
const PART_MS = 500;

/** A part may take this many times the quickest one, which bounds the cost of starting a program. */
const STARTS_A_PART = 10;

/** Shares batches among lanes, in parts sized by the pace so far. Finds a batch's first fault. */
export function spreader(
  evaluate: Evaluator,
  threads: number,
): (batch: Batch, signal: AbortSignal) => Promise<Fault | undefined> {
  let msPerPoint = Infinity;
  let quickestMs = Infinity;

  function partSize(count: number): number {
    if (msPerPoint === Infinity) return 1;
    const size = Math.max(PART_MS, STARTS_A_PART * quickestMs) / msPerPoint;
    // Whole rounds of equal parts leave no lane working alone at the end.
    const rounds = Math.max(1, Math.ceil(count / (threads * size)));
    return Math.ceil(count / (threads * rounds));
  }

  return async (batch, signal) => {
    const parts: { readonly stop: AbortController; fault?: Fault }[] = [];
    let next = 0;

    function abandonFrom(place: number): void {
      next = batch.count;
      for (const later of parts.slice(place)) later.stop.abort();
    }

    async function lane(): Promise<void> {
      while (next < batch.count) {
        const from = next;
        const to = (next = Math.min(batch.count, from + partSize(batch.count)));
        const part: (typeof parts)[number] = { stop: new AbortController() };
        const place = parts.push(part);
        const expectedMs = msPerPoint * (to - from);
        const began = performance.now();
        part.fault = await evaluate(batch, { from, to }, expectedMs, part.stop.signal);
        // Earlier parts go on, so the point that is named does not depend on the clock.
        if (part.fault) return abandonFrom(place);
        const tookMs = performance.now() - began;
        quickestMs = Math.min(quickestMs, tookMs);
        msPerPoint = tookMs / (to - from);
      }
    }

    signal.addEventListener("abort", () => abandonFrom(0));
    await Promise.all(Array.from({ length: threads }, lane));
    return parts.find(({ fault }) => fault)?.fault;
  };
}
