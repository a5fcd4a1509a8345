import { closedForm, quadrature, simulated } from "../cells.js";
import { GREEKS, measure } from "../models/greeks.js";
import type { Table } from "../table.js";

/** Each Greek's variance per draw, from truths/tanadkithirun-4.7.py. */
const VARIANCES = {
  delta: 0.031779,
  vega: 987.73,
  theta: 8.49222,
  rho: 195.182,
  gamma: 2.46933e-4,
};

export const table: Table = {
  title: "Tanadkithirun, example 4.7",
  setup:
    "Five Greeks of chapter 4's call from one set of draws, with the partition of theorem 4.6. The " +
    "thesis plots its results, and does not give the factors on the variances: we take each as 1.",
  slow: true,
  compute(run) {
    const measured = measure(
      GREEKS.map(({ greek }) => greek),
      "partition",
      run,
    );
    return GREEKS.flatMap(({ greek, exact }, k) => {
      const [mean, variance] = measured[k];
      return [
        simulated(greek, null, closedForm(exact), mean, 0.001),
        simulated(`${greek}, variance`, null, quadrature(VARIANCES[greek]), variance, 0.02),
      ];
    });
  },
};
