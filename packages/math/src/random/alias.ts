import { scratchColumns } from "../columns.js";
import { InputError } from "../errors.js";
import type { Rng } from "./rng.js";

export interface AliasTable {
  /** Fills `out` with independent indices, each drawn in proportion to its mass. */
  draw(rng: Rng, out: Int32Array): void;
}

/**
 * Vose's (1991) division of `size` equal cells, in linear time. A cell keeps a share for its own row,
 * and gives the rest to its alias. Errors number the rows from `firstRow`.
 */
export function divideCells(
  masses: Float64Array,
  size: number,
  divide: (cell: number, kept: number, alias: number) => void,
  firstRow = 0,
): void {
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

/** Walker's alias method. Masses need not sum to 1. */
export function aliasTable(masses: ArrayLike<number>): AliasTable {
  const size = masses.length;
  const keep = new Float64Array(size);
  const alias = new Int32Array(size);
  divideCells(new Float64Array(masses), size, (cell, kept, other) => {
    keep[cell] = kept;
    alias[cell] = other;
  });
  const scratch = scratchColumns(2);
  return {
    draw(rng, out) {
      const [columns, coins] = scratch(out.length);
      rng.fillUniform(columns);
      rng.fillUniform(coins);
      for (let i = 0; i < out.length; i++) {
        const column = Math.min(size - 1, Math.floor(columns[i] * size));
        out[i] = coins[i] < keep[column] ? column : alias[column];
      }
    },
  };
}
