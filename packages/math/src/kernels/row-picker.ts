import { InputError } from "../errors.js";
import type { Rng } from "../random/rng.js";
import { CELL_WORDS, indexBits, PAIR_BYTES, writeAliasCells } from "./alias-cells.js";
import { instantiate, SPARE_START } from "./module.js";
import { dividePicks, type PickDivision } from "./pick-division.js";

export interface RowPickerOptions {
  /** The rows form consecutive strata of these sizes, each of which is resampled to its own size. */
  readonly sizes: readonly number[];
  /** Values to sum over the picks, one for every row. */
  readonly columns: readonly Float64Array[];
  /** Ways to pick. Each is called when needed, for every row's mass within its stratum. */
  readonly laws: readonly (() => Float64Array)[];
  /** Whether to count how often each row is picked. */
  readonly counting: boolean;
}

/** Resamples rows with replacement, in WebAssembly. */
export interface RowPicker {
  /** For each stratum, every column's total over the resample being visited. */
  readonly totals: readonly Float64Array[];
  /** Each row's count in the last resample. Empty unless counting. */
  readonly counts: Float64Array;
  /** Draws `count` resamples by one of the laws, and calls `visit`, which must not resample, after each. */
  resample(rng: Rng, law: number, count: number, visit: (index: number) => void): void;
}

const MAX_BYTES = 2 ** 31;
const STATE_WORDS = 32;

/** A memory for columns and tables, and the picker whose they are. */
interface Arena {
  readonly wasm: ReturnType<typeof instantiate>;
  tenant?: object;
}

const createArena = (bytes: number): Arena => ({ wasm: instantiate(bytes) });

/** A new instance takes a millisecond to start and warm up, so small pickers take turns in one. */
const SHARED_BYTES = 2 ** 19;
let shared: Arena | undefined;

/** A large picker has a memory of its own, freed with it. So has one whose counts a caller reads. */
export function rowPicker({ sizes, columns, laws, counting }: RowPickerOptions): RowPicker {
  let rows = 0;
  let tableWords = 0;
  const strata = sizes.map((size, s) => {
    if (!(Number.isInteger(size) && size > 0))
      throw new InputError(`Give a whole number of rows above 0; got ${size}.`, ["sizes", s]);
    const bits = indexBits(size);
    const stratum = {
      size,
      start: rows,
      shift: 32 - bits,
      firstWord: tableWords,
      words: CELL_WORDS * 2 ** bits,
    };
    rows += size;
    tableWords += stratum.words;
    return stratum;
  });
  const checkLength = ({ length }: Float64Array, ...path: [string, number]): void => {
    if (length !== rows)
      throw new InputError(`Give ${rows} values, one a row; got ${length}.`, path);
  };

  columns.forEach((column, k) => checkLength(column, "columns", k));
  const pairCount = Math.max(1, Math.ceil(columns.length / 2));
  const totalBytes = PAIR_BYTES * pairCount;
  const tableBytes = 4 * tableWords * laws.length;
  const bytes =
    4 * STATE_WORDS + totalBytes * (sizes.length + rows) + tableBytes + (counting ? 8 * rows : 0);
  if (bytes > MAX_BYTES)
    throw new InputError(
      `Resampling ${rows} rows would take ${Math.ceil(bytes / 2 ** 20)} MiB, and the limit is ${MAX_BYTES / 2 ** 20}. Use fewer rows.`,
      [],
    );
  const arena =
    counting || bytes > SHARED_BYTES ? createArena(bytes) : (shared ??= createArena(SHARED_BYTES));
  const { wasm } = arena;
  const { buffer } = wasm.memory;
  const stateAt = SPARE_START;
  const totalsAt = stateAt + 4 * STATE_WORDS;
  const pairsAt = totalsAt + totalBytes * sizes.length;
  const tablesAt = pairsAt + totalBytes * rows;
  const countsAt = tablesAt + tableBytes;

  /** For each law whose tables are built, how many of each stratum's picks come from them. */
  const built: PickDivision["fromTable"][][] = [];
  function moveIn(): void {
    if (arena.tenant) new Uint8Array(buffer, stateAt, bytes).fill(0);
    arena.tenant = built;
    built.length = 0;
    const pairs = new Float64Array(buffer, pairsAt, 2 * pairCount * rows);
    columns.forEach((column, k) => {
      const first = 2 * rows * (k >> 1) + (k & 1);
      for (let i = 0; i < rows; i++) pairs[first + 2 * i] = column[i];
    });
  }

  const tableAt = (law: number, firstWord: number): number =>
    tablesAt + 4 * (tableWords * law + firstWord);

  function buildTables(law: number): PickDivision["fromTable"][] {
    const all = laws[law]();
    checkLength(all, "laws", law);
    return strata.map(({ start, size, firstWord, words }) => {
      const { masses, fromTable } = dividePicks(all.subarray(start, start + size));
      if (masses)
        writeAliasCells(masses, start, new Uint32Array(buffer, tableAt(law, firstWord), words));
      return fromTable;
    });
  }

  const state = new Uint32Array(buffer, stateAt, STATE_WORDS);
  const seed = new Float64Array(STATE_WORDS);
  const counts = new Float64Array(buffer, countsAt, counting ? rows : 0);
  return {
    totals: sizes.map(
      (_, s) => new Float64Array(buffer, totalsAt + totalBytes * s, columns.length),
    ),
    counts,
    resample(rng, law, count, visit) {
      if (arena.tenant !== built) moveIn();
      const fromTable = (built[law] ??= buildTables(law));
      rng.fillUniform(seed);
      for (let i = 0; i < STATE_WORDS; i++) state[i] = seed[i] * 2 ** 32;
      for (let index = 0; index < count; index++) {
        if (counting) counts.fill(0);
        for (let s = 0; s < strata.length; s++) {
          const { start, size, shift, firstWord } = strata[s];
          wasm.pick(
            stateAt,
            tableAt(law, firstWord),
            shift,
            fromTable[s](rng),
            start,
            size,
            pairsAt,
            pairCount,
            rows,
            totalsAt + totalBytes * s,
            counting ? countsAt : 0,
          );
        }
        visit(index);
      }
    },
  };
}
