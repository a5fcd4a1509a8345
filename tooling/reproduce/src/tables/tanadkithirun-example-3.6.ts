import { cellsOf, type Example } from "../models/partition-examples.js";
import type { Table } from "../table.js";

const root: Example = {
  logDensity: (x) => -x - Math.log(Math.PI * x) / 2,
  output: (x) => x ** 0.25,
  mean: 0.6913673390362934, // Γ(3/4) / √π
};

/** Δ and the variance per draw, from truths/tanadkithirun-3.py. */
const ROWS = [
  [0.5, 0.03464276],
  [0.1, 0.01237771],
  [0.01, 0.003137433],
  [0.001, 0.0007290975],
];

export const table: Table = {
  title: "Tanadkithirun, example 3.6",
  setup: "E[X^¼] for a gamma X of shape ½, whose density is unbounded, with a head of power ½.",
  compute: (run) =>
    ROWS.flatMap(([width, variance]) =>
      cellsOf(`Δ = ${width}`, root, { width, head: 0.5, tailProbability: 0.05 }, variance, run),
    ),
};
