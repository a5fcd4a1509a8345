import { createRng, drawsOf, type OutputTable, type Tally } from "@is/core";
import { resample } from "@is/core/summaries";
import type { Questions } from "./input.js";
import { logMassesOf } from "./weights.js";

/** Equally weighted draws of the first outputs, shuffled so that any part is a sample too. */
export function resampledTable(
  tally: Tally,
  names: readonly string[],
  { count, scheme }: NonNullable<Questions["resample"]>,
  seed: number,
): OutputTable {
  const rng = createRng(seed);
  const rows = resample(rng, logMassesOf(tally), count, scheme);
  for (let i = rows.length - 1; i > 0; i--) {
    const j = Math.floor(rng.uniform() * (i + 1));
    [rows[i], rows[j]] = [rows[j], rows[i]];
  }
  return Object.fromEntries(
    names.map((name, output) => {
      const { values } = drawsOf(tally, output);
      return [name, Float64Array.from(rows, (row) => values[row])];
    }),
  );
}
