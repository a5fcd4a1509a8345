import { joined, selectLargest } from "@is/math";
import { kernels, SLOT_SIZE, type Slot } from "@is/math/kernels";

/** The logs of the largest magnitudes seen, in no order. Zeros are left out. */
export type Tail = Float64Array;

/** A run keeps this many: the whole Pareto tail of 116,000 draws, and the value just below it. */
export const TAIL_CAPACITY = 1025;

export function mergeTails(a: Tail, b: Tail): Tail {
  const keep = Math.max(TAIL_CAPACITY, a.length, b.length);
  const both = joined(a, b);
  if (both.length <= keep) return both;
  selectLargest(both, both.length, keep);
  return both.slice(0, keep);
}

/** Gathers a tail from batches. Once it is full, almost every draw costs one comparison. */
export class TailCollector {
  readonly #capacity: number;
  readonly #logs: Float64Array;
  #count = 0;
  #logFloor = -Infinity;

  constructor(capacity: number) {
    this.#capacity = capacity;
    this.#logs = new Float64Array(2 * capacity + SLOT_SIZE);
  }

  /** Takes in `count` values in units of exp(scale), using `spare` as working room. */
  add(values: Slot, count: number, scale: number, spare: Slot): void {
    if (scale === -Infinity) return;
    const { wasm } = kernels();
    const floor = Math.exp(this.#logFloor - scale);
    const passed = wasm.above(values.address, count, floor, spare.address);
    wasm.log(spare.address, passed);
    const { numbers } = spare;
    for (let i = 0; i < passed; i++) this.#logs[this.#count + i] = numbers[i] + scale;
    this.#count += passed;
    if (this.#count > 2 * this.#capacity) this.#trim();
  }

  /** Returns the tail, and starts afresh. */
  take(): Tail {
    if (this.#count > this.#capacity) this.#trim();
    const tail = this.#logs.slice(0, this.#count);
    this.#count = 0;
    this.#logFloor = -Infinity;
    return tail;
  }

  #trim(): void {
    selectLargest(this.#logs, this.#count, this.#capacity);
    this.#count = this.#capacity;
    this.#logFloor = this.#logs[this.#capacity - 1];
  }
}
