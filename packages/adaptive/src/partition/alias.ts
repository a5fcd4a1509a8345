import { InputError, scratchColumns, type Rng } from "@is/core";

export interface AliasTable {
  /** Fills `out` with independent indices, each drawn in proportion to its mass. */
  draw(rng: Rng, out: Int32Array): void;
}

/**
 * Walker's alias method, built in linear time as by Vose (1991). Masses need not sum to 1.
 * Core's `rowPicker` has its own table, packed for WebAssembly, and yields totals but no indices.
 */
export function aliasTable(masses: ArrayLike<number>): AliasTable {
  const size = masses.length;
  let total = 0;
  let heaviest = 0;
  for (let i = 0; i < size; i++) {
    if (!(masses[i] >= 0))
      throw new InputError(`Give a mass of at least 0; got ${masses[i]}.`, ["masses", i]);
    total += masses[i];
    if (masses[i] > masses[heaviest]) heaviest = i;
  }
  if (!(total > 0 && total < Infinity))
    throw new InputError(`Give masses with a positive, finite sum; got ${total}.`, ["masses"]);

  const keep = new Float64Array(size);
  const alias = new Int32Array(size).fill(heaviest);
  // Two stacks in one array: underfull columns from the front, overfull ones from the back.
  const stacks = new Int32Array(size);
  let under = 0;
  let over = size;
  for (let i = 0; i < size; i++) {
    keep[i] = (masses[i] / total) * size;
    stacks[keep[i] < 1 ? under++ : --over] = i;
  }
  while (under > 0 && over < size) {
    const taker = stacks[--under];
    const giver = stacks[over];
    alias[taker] = giver;
    keep[giver] = keep[giver] + keep[taker] - 1;
    if (keep[giver] < 1) stacks[under++] = stacks[over++];
  }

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
