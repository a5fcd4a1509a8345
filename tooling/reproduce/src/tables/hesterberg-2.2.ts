import { standard } from "../models/gaussian-tail.js";
import { DRAWS, meanSquareErrors, type Design } from "../models/small-experiments.js";
import { undefendedCells } from "../models/undefended.js";
import type { Table } from "../table.js";

const plain: Design = {
  name: "plain",
  allocation: [[DRAWS, standard]],
  precision: 0.03,
  rows: [
    ["P(X > z)", "integration", ".00025", 2.477272437e-4],
    ["P(X ≤ z)", "integration", ".00025", 2.477272437e-4],
    ["E(1)", "integration", "0", 0],
    ["E(X)", "integration", ".025", 0.025],
  ],
};

export const table: Table = {
  title: "Hesterberg (1988), table 2.2",
  setup:
    "Mean square errors under N(0, 1), with z = 2.326, of 40 draws from N(z, 1) (λ = 0) or from N(0, 1).",
  compute: (run) => [...undefendedCells(run), ...meanSquareErrors(plain, run)],
};
