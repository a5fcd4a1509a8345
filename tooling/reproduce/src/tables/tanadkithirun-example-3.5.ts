import { cellsOf, cube } from "../models/partition-examples.js";
import type { Table } from "../table.js";

/** Δ and the variance per draw, from truths/tanadkithirun-3.py. */
const ROWS = [
  [0.1, 0.004863233],
  [0.2, 0.008946953],
  [0.4, 0.02375639],
  [0.8, 0.07095993],
];

export const table: Table = {
  title: "Tanadkithirun, example 3.5",
  setup: "Example 3.4 with the self-determined cut at a tail probability of 5%, by both schemes.",
  compute: (run) =>
    (["once", "twice"] as const).flatMap((scheme) =>
      ROWS.flatMap(([width, variance]) =>
        cellsOf(
          `Δ = ${width}, ${scheme}`,
          cube,
          { width, scheme, tailProbability: 0.05 },
          variance,
          run,
        ),
      ),
    ),
};
