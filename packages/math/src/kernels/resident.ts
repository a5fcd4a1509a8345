// Columns that live in the memory of kernels of their own, which then work on them without a copy.
// They are ordinary Float64Arrays to all other code, and give the same results as any others.
import { BATCH_SIZE, scratchColumns } from "../columns.js";
import { instantiate, kernels, kernelsIn, SPARE_START, type Kernels, type Slot } from "./module.js";

/** Full batches that must have been drawn before an instance repays its making. */
const WORTHWHILE_BATCHES = 256;
/** Past this many columns a batch no longer stays in cache, and copies cost little beside that. */
const MOST_COLUMNS = 256;

/** Columns a power of two apart would compete for the same lines of cache. */
const STRIDE_BYTES = 8 * BATCH_SIZE + 320;

const homes = new WeakMap<Float64Array, Kernels>();

function residentColumns(count: number): Float64Array[] {
  const wasm = instantiate(STRIDE_BYTES * count);
  const home = kernelsIn(wasm);
  return Array.from({ length: count }, (_, j) => {
    const column = new Float64Array(wasm.memory.buffer, SPARE_START + STRIDE_BYTES * j, BATCH_SIZE);
    homes.set(column, home);
    return column;
  });
}

/** Like `scratchColumns`, but in a long run the columns of full batches become resident. */
export function settlingColumns(count: number): (size: number) => Float64Array[] {
  const ordinary = scratchColumns(count);
  let resident: Float64Array[] | undefined;
  let batches = 0;
  return (size) =>
    size === BATCH_SIZE && count <= MOST_COLUMNS && ++batches > WORTHWHILE_BATCHES
      ? (resident ??= residentColumns(count))
      : ordinary(size);
}

/** The kernels in whose memory a column lives, if any. Such a column fits a slot, in whole vectors. */
export const homeOf = (column: Float64Array): Kernels | undefined => homes.get(column);

/** The kernels that can work on a column with the least copying. */
export const kernelsFor = (column: Float64Array): Kernels => homes.get(column) ?? kernels();

/** Where `using` can read a column of at most a slot: in place, or as a copy in `slot`. */
export function addressOf(column: Float64Array, using: Kernels, slot: Slot): number {
  if (homes.get(column) === using) return column.byteOffset;
  slot.numbers.set(column);
  return slot.address;
}
