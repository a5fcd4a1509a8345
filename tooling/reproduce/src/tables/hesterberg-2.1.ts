import { closedForm, simulated } from "../cells.js";
import {
  HEAVY_TAIL_NOTE,
  shifted,
  standard,
  varianceOfOneDraw,
  type Quantity,
} from "../models/gaussian-tail.js";
import type { Cell, Measured, Table } from "../table.js";
import { quotient } from "../replicate.js";

/** The bound on the relative standard error of each variance. */
const PRECISION = 0.004;

type Figure = readonly [printed: string, truth: number, note?: string];

interface Row {
  readonly quantity: Quantity;
  readonly plain: Figure;
  readonly weighted: Figure;
  readonly efficiency?: Figure;
}

const ROWS: readonly Row[] = [
  {
    quantity: "P(X > z)",
    plain: ["0.0099", 0.009909089748],
    weighted: ["0.000267", 0.0002674891375],
    efficiency: ["0.027", 0.02699431979],
  },
  {
    quantity: "P(X ≤ z)",
    plain: ["0.0099", 0.009909089748],
    weighted: ["222.7", 222.7128692, HEAVY_TAIL_NOTE],
    efficiency: ["22,496", 22475.61329, "The print divides by the rounded 0.0099."],
  },
  {
    quantity: "E(1)",
    plain: ["0.0", 0],
    weighted: ["223.7", 222.6933185, "The print is wrong: it is E(W²), with the 1 not subtracted."],
  },
  {
    quantity: "E(X)",
    plain: ["1.0", 1],
    weighted: ["1,433", 1433.935911, HEAVY_TAIL_NOTE],
    efficiency: ["1,433", 1433.935911],
  },
];

const cell = (
  label: string,
  [printed, truth, note]: Figure,
  ours: Measured,
  precision = PRECISION,
): Cell => simulated(label, printed, closedForm(truth), ours, precision, note);

export const table: Table = {
  title: "Hesterberg (1988), table 2.1",
  setup:
    "Variance of the integration estimate under N(0, 1), with z = 2.326, " +
    "for one draw from N(0, 1) (plain) or from N(z, 1) (shifted).",
  compute: (run) =>
    ROWS.flatMap(({ quantity, plain, weighted, efficiency }) => {
      const without = varianceOfOneDraw(quantity, standard, run);
      const withShift = varianceOfOneDraw(quantity, shifted, run);
      const label = `${quantity}, shifted over plain`;
      return [
        cell(`${quantity}, plain`, plain, without),
        cell(`${quantity}, shifted`, weighted, withShift),
        efficiency
          ? cell(label, efficiency, quotient(withShift, without), Math.SQRT2 * PRECISION)
          : { label, printed: "∞", untested: "plain sampling has no variance to divide by." },
      ];
    }),
};
