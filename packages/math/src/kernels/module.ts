import { kernelBytes } from "../generated/kernels.js";

/** Writes `count` variates, each as shift + scale × a standard one. */
type Generate = (state: number, out: number, count: number, shift: number, scale: number) => void;

/** The exports of assembly/index.ts. Arguments that name columns are byte addresses. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly heapStart: () => number;
  readonly uniforms: (state: number, out: number, count: number) => void;
  readonly normals: Generate;
  readonly exponentials: Generate;
  readonly power: (values: number, count: number, table: number) => number;
  readonly exp: (values: number, count: number, shift: number) => void;
  readonly log: (values: number, count: number) => void;
  readonly normalQuantiles: (
    values: number,
    out: number,
    count: number,
    table: number,
    tails: number,
    places: number,
  ) => number;
  readonly addLines: (lines: number, lineCount: number, sum: number, count: number) => void;
  readonly order: (left: number, right: number, count: number, onTie: number) => void;
  readonly addQuadratic: (
    values: number,
    sum: number,
    count: number,
    centre: number,
    linear: number,
    square: number,
  ) => void;
  readonly allZero: (values: number, count: number) => number;
  readonly peak: (values: number, count: number) => number;
  readonly weigh: (
    logWeights: number,
    weights: number,
    outputs: number,
    terms: number,
    count: number,
    sums: number,
  ) => void;
  readonly regress: (weights: number, terms: number, count: number, sums: number) => void;
  readonly above: (values: number, count: number, floor: number, out: number) => number;
  readonly pick: (
    state: number,
    table: number,
    shift: number,
    count: number,
    start: number,
    stratumSize: number,
    pairs: number,
    pairCount: number,
    rows: number,
    totals: number,
    counts: number,
  ) => void;
}

/** The numbers that a slot holds. Longer columns go through in pieces. */
export const SLOT_SIZE = 2048;

/** Kernels work in whole vectors, so may touch a few numbers past the count that they are given. */
const SLOT_BYTES = 8 * (SLOT_SIZE + 8);

/** A column inside the module's memory. Copying through one costs far less than any kernel. */
export class Slot {
  readonly address: number;
  readonly numbers: Float64Array;
  /** The same memory, for addresses. */
  readonly words: Int32Array;
  #view: Float64Array;

  constructor(buffer: ArrayBuffer, address: number) {
    this.address = address;
    this.numbers = new Float64Array(buffer, address, SLOT_BYTES / 8);
    this.words = new Int32Array(buffer, address, SLOT_BYTES / 4);
    this.#view = this.numbers;
  }

  /** The first `count` numbers. */
  head(count: number): Float64Array {
    if (this.#view.length !== count) this.#view = this.numbers.subarray(0, count);
    return this.#view;
  }
}

export interface Kernels {
  readonly wasm: Exports;
  readonly slots: readonly Slot[];
  /** Room for a generator's state. */
  readonly state: Int32Array;
}

const PAGE_BYTES = 65_536;
/** The kernels' tables, the state and the slots all lie below this. */
export const SPARE_START = 4 * PAGE_BYTES;

let compiled: object | undefined;
let loaded: Kernels | undefined;

/**
 * The kernels with a memory of their own, which has `spareBytes` from `SPARE_START` on. A memory
 * never grows: that would detach its buffer, after which V8 slows every loop over a typed array.
 */
export function instantiate(spareBytes = 0): Exports {
  compiled ??= new WebAssembly.Module(kernelBytes);
  const memory = new WebAssembly.Memory({
    initial: Math.ceil((SPARE_START + spareBytes) / PAGE_BYTES),
  });
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports;
}

/** Lays out a generator's state and the slots in an instance's memory. */
export function kernelsIn(wasm: Exports): Kernels {
  const { buffer } = wasm.memory;
  const state = new Int32Array(buffer, wasm.heapStart(), 32);
  const first = state.byteOffset + state.byteLength;
  const slots = Array.from({ length: 6 }, (_, k) => new Slot(buffer, first + k * SLOT_BYTES));
  return { wasm, slots, state };
}

/** The WebAssembly module, instantiated on first use. No kernel keeps anything between calls. */
export function kernels(): Kernels {
  return (loaded ??= kernelsIn(instantiate()));
}

/** The part of a column that starts at `start` and fits in a slot. */
export function piece(column: Float64Array, start: number): Float64Array {
  return column.length <= SLOT_SIZE ? column : column.subarray(start, start + SLOT_SIZE);
}
