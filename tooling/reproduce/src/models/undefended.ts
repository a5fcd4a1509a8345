// The cells that Hesterberg's tables 2.2 and 6.1 share: all 40 draws from N(z, 1).
import { scaled } from "../replicate.js";
import type { Cell, Run } from "../table.js";
import { HEAVY_TAIL_NOTE, shifted, varianceOfOneDraw } from "./gaussian-tail.js";
import { DRAWS, meanSquareErrors, type Design } from "./small-experiments.js";

const design: Design = {
  name: "λ = 0",
  allocation: [[DRAWS, shifted]],
  precision: 0.05,
  rows: [
    ["P(X > z)", "integration", ".0000065", 6.687228438e-6],
    ["P(X > z)", "ratio", ".00035", 0.0003557, 2.7e-6],
    ["P(X > z)", "regression", ".000020", 1.971e-5, 1.4e-7],
    ["P(X ≤ z)", "ratio", ".00035", 0.0003557, 2.7e-6],
    ["P(X ≤ z)", "regression", ".000020", 1.971e-5, 1.4e-7],
    ["E(1)", "ratio", "0", 0],
    ["E(1)", "regression", "0", 0],
    ["E(X)", "ratio", ".66", 0.6546, 0.0013],
    ["E(X)", "regression", ".40", 0.3945, 0.00084],
  ],
};

/** Repeated experiments cannot find these: 200,000 of them gave 3.2, 3.2 and 10. */
const HEAVY_TAILED = [
  ["P(X ≤ z)", "2.2", 5.56782173],
  ["E(1)", "2.2", 5.567332963],
  ["E(X)", "4.4", 35.84839778],
] as const;

export function undefendedCells(run: Run): Cell[] {
  const heavyTailed = HEAVY_TAILED.map(([quantity, printed, value]) => ({
    label: `${design.name}: ${quantity}, integration`,
    printed,
    truth: { value, how: "quadrature or closed form" },
    ours: scaled(varianceOfOneDraw(quantity, shifted, run), 1 / DRAWS),
    mostError: 0.002 * value,
    note: `The print is far too low, as a simulation of this cell nearly always is. ${HEAVY_TAIL_NOTE}`,
  }));
  return [...meanSquareErrors(design, run), ...heavyTailed];
}
