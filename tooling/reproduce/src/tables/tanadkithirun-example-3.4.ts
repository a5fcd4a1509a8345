import { cellsOf, cube } from "../models/partition-examples.js";
import type { Table } from "../table.js";

/** M, L and the variance per draw, from truths/tanadkithirun-3.py. */
const ROWS = [
  [4, 10, 0.02628259],
  [4, 25, 0.007827362],
  [4, 80, 0.004406181],
  [10, 10, 0.08640408],
  [10, 25, 0.01799367],
  [10, 80, 0.001569469],
];

export const table: Table = {
  title: "Tanadkithirun, example 3.4",
  setup:
    "E[X³] for an exponential X of rate 2, from L equal cells up to M and an exponential tail.",
  compute: (run) =>
    ROWS.flatMap(([cut, cells, variance]) =>
      cellsOf(`M = ${cut}, L = ${cells}`, cube, { cut, width: cut / cells }, variance, run),
    ),
};
