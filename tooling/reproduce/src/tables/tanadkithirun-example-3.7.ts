import { AS_PRINTED, cube, estimateOf } from "../models/partition-examples.js";
import type { Table } from "../table.js";

/** M and L. */
const ROWS = [
  [3, 5],
  [3, 20],
  [3, 80],
  [6, 5],
  [6, 20],
  [6, 80],
  [8, 5],
  [8, 2000],
];

export const table: Table = {
  title: "Tanadkithirun, example 3.7",
  setup:
    "Example 3.4 in the self-normalised form. Our rough mean comes from the survey and not from " +
    "the midpoints, and no cell is lower than a sixteenth of its edges.",
  compute: ({ seed, work }) =>
    ROWS.map(([cut, cells]) => {
      const label = `M = ${cut}, L = ${cells}`;
      const settings = { ...AS_PRINTED, cut, width: cut / cells, normalized: false };
      return {
        label,
        printed: null,
        truth: { value: cube.mean, how: "closed form" },
        ours: estimateOf(cube, settings, `${seed} ${label}`, work(160_000)),
        mostError: 0.006,
      };
    }),
};
