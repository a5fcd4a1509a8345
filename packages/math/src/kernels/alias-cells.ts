import { divideCells } from "../random/alias.js";

/** A cell is four 32-bit words: the high and low halves of its cut, its own row and its alias. */
export const CELL_WORDS = 4;

/** The bytes of a row's pair of values. Cells name rows by their offset. */
export const PAIR_BYTES = 16;

/** A table has 2^bits cells, so that a random word's leading bits choose one without bias. */
export const indexBits = (rows: number): number => Math.max(1, 32 - Math.clz32(rows - 1));

/**
 * Writes Walker's alias table for rows numbered from `firstRow`.
 * A 64-bit random number gives its cell's own row if it is below the cut, and else the alias,
 * so each cell's division is exact to 2⁻⁶⁴. Cells past the last row have no mass of their own.
 */
export function writeAliasCells(masses: Float64Array, firstRow: number, cells: Uint32Array): void {
  const size = cells.length / CELL_WORDS;
  const wordsInCell = 2 ** 32 / size;
  const divide = (cell: number, kept: number, alias: number): void => {
    const cut = kept * wordsInCell;
    const high = Math.floor(cut);
    cells[CELL_WORDS * cell] = cell * wordsInCell + high;
    cells[CELL_WORDS * cell + 1] = (cut - high) * 2 ** 32;
    cells[CELL_WORDS * cell + 2] = PAIR_BYTES * (firstRow + cell);
    cells[CELL_WORDS * cell + 3] = PAIR_BYTES * (firstRow + alias);
  };

  divideCells(masses, size, divide, firstRow);
}
