// The true values of the "stratified" rows come from truths/stratified-regression.py.
import { mirrored, shifted, standard } from "../models/gaussian-tail.js";
import { meanSquareErrors, type Design } from "../models/small-experiments.js";
import type { Table } from "../table.js";

const design: Design = {
  name: "both tails",
  allocation: [
    [20, standard],
    [10, shifted],
    [10, mirrored],
  ],
  precision: 0.02,
  rows: [
    ["P(X > z)", "integration", ".000025", 2.498539691e-5],
    ["P(X > z)", "ratio", ".000029", 2.884e-5, 1.1e-7],
    ["P(X > z)", "regression", ".000024", 2.367e-5, 7.9e-8],
    ["P(X > z)", "stratified", null, 2.405e-5, 8e-8],
    ["P(X ≤ z)", "integration", ".0065", 0.006480014721],
    ["P(X ≤ z)", "ratio", ".000029", 2.884e-5, 1.1e-7],
    ["P(X ≤ z)", "regression", ".000024", 2.367e-5, 7.9e-8],
    ["E(1)", "integration", ".0062", 0.006244777794],
    ["E(1)", "ratio", "0", 0],
    ["E(1)", "regression", "0", 0],
    ["E(X)", "integration", ".017", 0.01771988209],
    ["E(X)", "ratio", ".017", 0.01811, 5.8e-5],
    ["E(X)", "regression", ".017", 0.01809, 5.7e-5],
    ["E(X)", "stratified", null, 0.01831, 5.8e-5],
    ["P(X < −z)", "integration", ".000024", 2.498539691e-5],
    ["P(X < −z)", "ratio", ".000028", 2.873e-5, 1e-7],
    ["P(X < −z)", "regression", ".000023", 2.365e-5, 7.9e-8],
    ["P(X < −z)", "stratified", null, 2.413e-5, 8.1e-8],
  ],
};

export const table: Table = {
  title: "Hesterberg (1988), table 6.5",
  setup:
    "Mean square errors under N(0, 1), with z = 2.326, of 40 draws: " +
    "20 from N(0, 1), 10 from N(z, 1) and 10 from N(−z, 1).",
  compute: (run) => meanSquareErrors(design, run),
};
