import { kernelBytes } from "../generated/kernels.js";

/** The exports of assembly/index.ts. Arguments that name tables or columns are byte addresses. */
interface Exports {
  readonly heapStart: () => number;
  readonly place: (
    table: number,
    components: number,
    ends: number,
    dimension: number,
    leadingCount: number,
    points: number,
    rows: number,
  ) => void;
  readonly mixtureRatio: (
    table: number,
    components: number,
    dimension: number,
    columns: number,
    rows: number,
    count: number,
  ) => void;
}

export interface Kernels {
  readonly wasm: Exports;
  /** The free memory, as numbers and as integers. */
  readonly numbers: Float64Array;
  readonly words: Int32Array;
}

const PAGE_BYTES = 65_536;
const FEWEST_PAGES = 8;

let compiled: object | undefined;
let loaded: Kernels | undefined;

/**
 * The kernels, with room for `count` numbers. A memory that is too small is replaced and never
 * grown, since growing detaches its buffer, after which V8 slows every loop over a typed array.
 */
export function kernelsWith(count: number): Kernels {
  if (loaded && loaded.numbers.length >= count) return loaded;
  compiled ??= new WebAssembly.Module(kernelBytes);
  const memory = new WebAssembly.Memory({
    initial: FEWEST_PAGES + Math.ceil((12 * count) / PAGE_BYTES),
  });
  const wasm = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Exports;
  const start = wasm.heapStart();
  const [numbers, words] = [
    new Float64Array(memory.buffer, start),
    new Int32Array(memory.buffer, start),
  ];
  return (loaded = { wasm, numbers, words });
}
