import { InputError } from "../errors.js";

/** A cell is four 32-bit words: the high and low halves of its cut, its own row and its alias. */
export const CELL_WORDS = 4;

/** The bytes of a row's pair of values. Cells name rows by their offset. */
export const PAIR_BYTES = 16;

/** A table has 2^bits cells, so that a random word's leading bits choose one without bias. */
export const indexBits = (rows: number): number => Math.max(1, 32 - Math.clz32(rows - 1));

/**
 * Writes Walker's alias table, built as by Vose (1991), for rows numbered from `firstRow`.
 * A 64-bit random number gives its cell's own row if it is below the cut, and else the alias,
 * so each cell's division is exact to 2⁻⁶⁴. Cells past the last row have no mass of their own.
 */
export function writeAliasCells(masses: Float64Array, firstRow: number, cells: Uint32Array): void {
  const size = cells.length / CELL_WORDS;
  let total = 0;
  let heaviest = 0;
  for (let i = 0; i < masses.length; i++) {
    if (!(masses[i] >= 0))
      throw new InputError(`Give a mass of at least 0; got ${masses[i]}.`, [
        "masses",
        firstRow + i,
      ]);
    total += masses[i];
    if (masses[i] > masses[heaviest]) heaviest = i;
  }
  if (!(total > 0 && total < Infinity))
    throw new InputError(`Give masses with a positive, finite sum; got ${total}.`, ["masses"]);

  const wordsInCell = 2 ** 32 / size;
  const divide = (cell: number, kept: number, alias: number): void => {
    const cut = kept * wordsInCell;
    const high = Math.floor(cut);
    cells[CELL_WORDS * cell] = cell * wordsInCell + high;
    cells[CELL_WORDS * cell + 1] = (cut - high) * 2 ** 32;
    cells[CELL_WORDS * cell + 2] = PAIR_BYTES * (firstRow + cell);
    cells[CELL_WORDS * cell + 3] = PAIR_BYTES * (firstRow + alias);
  };

  const kept = new Float64Array(size);
  for (let i = 0; i < masses.length; i++) kept[i] = (masses[i] / total) * size;
  // Two stacks in one array: underfull cells from the front, overfull ones from the back.
  const stacks = new Int32Array(size);
  let under = 0;
  let over = size;
  for (let i = 0; i < size; i++) stacks[kept[i] < 1 ? under++ : --over] = i;
  while (under > 0) {
    const taker = stacks[--under];
    // Only rounding can leave a cell without a giver.
    const giver = over < size ? stacks[over] : heaviest;
    divide(taker, kept[taker], giver);
    if (over === size) continue;
    kept[giver] = kept[giver] - 1 + kept[taker];
    if (kept[giver] < 1) stacks[under++] = stacks[over++];
  }
  for (; over < size; over++) divide(stacks[over], 0, stacks[over]);
}
