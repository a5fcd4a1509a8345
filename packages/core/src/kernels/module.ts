import { kernelBytes } from "../generated/kernels.js";

/** Writes `count` variates, each as shift + scale × a standard one. */
export type Generate = (
  state: number,
  out: number,
  count: number,
  shift: number,
  scale: number,
) => void;

/** The exports of assembly/index.ts. Arguments that name columns are byte addresses. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly heapStart: () => number;
  readonly uniforms: (state: number, out: number, count: number) => void;
  readonly normals: Generate;
  readonly exponentials: Generate;
  readonly power: (values: number, count: number, table: number) => number;
  readonly exp: (values: number, count: number, shift: number) => void;
  readonly log: (values: number, count: number) => void;
  readonly addScaled: (values: number, sum: number, count: number, factor: number) => void;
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
  #view: Float64Array;

  constructor(buffer: ArrayBuffer, address: number) {
    this.address = address;
    this.numbers = new Float64Array(buffer, address, SLOT_BYTES / 8);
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

let compiled: object | undefined;
let loaded: Kernels | undefined;

/** The kernels with a memory of their own. */
export function instantiate(): Exports {
  compiled ??= new WebAssembly.Module(kernelBytes);
  return new WebAssembly.Instance(compiled).exports as Exports;
}

/** The WebAssembly module, instantiated on first use. No kernel keeps anything between calls. */
export function kernels(): Kernels {
  if (loaded) return loaded;
  const wasm = instantiate();
  const { buffer } = wasm.memory;
  const state = new Int32Array(buffer, wasm.heapStart(), 32);
  const first = state.byteOffset + state.byteLength;
  const slots = Array.from({ length: 6 }, (_, k) => new Slot(buffer, first + k * SLOT_BYTES));
  loaded = { wasm, slots, state };
  return loaded;
}

/** The part of a column that starts at `start` and fits in a slot. */
export function piece(column: Float64Array, start: number): Float64Array {
  return column.length <= SLOT_SIZE ? column : column.subarray(start, start + SLOT_SIZE);
}
