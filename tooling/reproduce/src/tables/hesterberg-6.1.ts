// The true values of the "stratified" rows come from truths/stratified-regression.py.
import { shifted, standard } from "../models/gaussian-tail.js";
import { meanSquareErrors, type Design } from "../models/small-experiments.js";
import { undefendedCells } from "../models/undefended.js";
import type { Table } from "../table.js";

const tenth: Design = {
  name: "λ = 0.1",
  allocation: [
    [4, standard],
    [36, shifted],
  ],
  precision: 0.05,
  rows: [
    ["P(X > z)", "integration", ".0000072", 7.400967052e-6],
    ["P(X > z)", "ratio", ".000021", 2.208e-5, 1.4e-7],
    ["P(X > z)", "regression", ".0000071", 7.233e-6, 2.3e-8],
    ["P(X > z)", "stratified", null, 7.426e-6, 2.4e-8],
    ["P(X ≤ z)", "integration", ".056", 0.05638095299],
    ["P(X ≤ z)", "ratio", ".000021", 2.208e-5, 1.4e-7],
    ["P(X ≤ z)", "regression", ".0000071", 7.233e-6, 2.3e-8],
    ["E(1)", "integration", ".056", 0.05614390791],
    ["E(1)", "ratio", "0", 0],
    ["E(1)", "regression", "0", 0],
    ["E(X)", "integration", ".11", 0.103396351],
    ["E(X)", "ratio", ".12", 0.1183, 0.00039],
    ["E(X)", "regression", ".098", 0.09395, 0.00032],
    ["E(X)", "stratified", null, 0.1046, 0.00039],
  ],
};

const half: Design = {
  name: "λ = 0.5",
  allocation: [
    [20, standard],
    [20, shifted],
  ],
  precision: 0.02,
  rows: [
    ["P(X > z)", "integration", ".000013", 1.291649301e-5],
    ["P(X > z)", "ratio", ".000016", 1.561e-5, 5.6e-8],
    ["P(X > z)", "regression", ".000012", 1.179e-5, 3.8e-8],
    ["P(X > z)", "stratified", null, 1.215e-5, 4e-8],
    ["P(X ≤ z)", "integration", ".0062", 0.005885208034],
    ["P(X ≤ z)", "ratio", ".000016", 1.561e-5, 5.6e-8],
    ["P(X ≤ z)", "regression", ".000012", 1.179e-5, 3.8e-8],
    ["E(1)", "integration", ".0062", 0.005708146621],
    ["E(1)", "ratio", "0", 0],
    ["E(1)", "regression", "0", 0],
    ["E(X)", "integration", ".028", 0.02918250114],
    ["E(X)", "ratio", ".029", 0.02953, 9.4e-5],
    ["E(X)", "regression", ".027", 0.02732, 8.7e-5],
    ["E(X)", "stratified", null, 0.02878, 9.4e-5],
  ],
};

export const table: Table = {
  title: "Hesterberg (1988), table 6.1",
  setup:
    "Mean square errors under N(0, 1), with z = 2.326, of 40 draws: " +
    "a fixed share λ from N(0, 1) and the rest from N(z, 1).",
  slow: true,
  compute: (run) => [
    ...undefendedCells(run),
    ...meanSquareErrors(tenth, run),
    ...meanSquareErrors(half, run),
  ],
};
