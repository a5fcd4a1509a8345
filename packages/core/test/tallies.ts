import type { Layout, Tally } from "../src/index.js";
import { TallyBuilder } from "../src/tally/builder.js";

/** The tally of given log weights and output columns, in one batch. */
export function tallyOf(
  logWeights: ArrayLike<number>,
  outputs: ArrayLike<number>[],
  layout: Partial<Layout> = {},
): Tally {
  const builder = new TallyBuilder({
    outputs: outputs.map((_, j) => ({ name: `y${j}` })),
    normalization: "normalized",
    ...layout,
  });
  builder.add({
    size: logWeights.length,
    stratum: 0,
    logWeights: [Float64Array.from(logWeights)],
    outputs: outputs.map((column) => Float64Array.from(column)),
  });
  return builder.take();
}
