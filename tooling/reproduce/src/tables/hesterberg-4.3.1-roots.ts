import { chiSquare, estimate, product, type Density } from "@is/core";
import { quadrature, simulated } from "../cells.js";
import type { Table } from "../table.js";

const FREEDOM = 15;
const ROOTS = [
  ["largest", 23.365367],
  ["middle", 14],
  ["smallest", 7.6346333],
] as const;

/** Equation 4.33 without its constant. The product is over j < k, where the print has j ≠ k. */
const target: Density = {
  dimension: 3,
  normalized: false,
  addLogDensity([x, y, z], sum) {
    for (let i = 0; i < sum.length; i++)
      sum[i] +=
        Math.log(Math.abs((x[i] - y[i]) * (x[i] - z[i]) * (y[i] - z[i]))) +
        ((FREEDOM - 4) / 2) * Math.log(x[i] * y[i] * z[i]) -
        (x[i] + y[i] + z[i]) / 2;
  },
};

export const table: Table = {
  title: "Hesterberg (1988), section 4.3.1",
  setup:
    "The expected characteristic roots of a 3 × 3 Wishart matrix with 15 degrees of freedom, by the " +
    "ratio estimate from three independent chi-squares with 15. The thesis prints no result.",
  compute({ seed, work }) {
    const one = chiSquare({ df: FREEDOM });
    const { estimates } = estimate({
      target,
      proposal: product([one, one, one]),
      outputs: {
        largest: (x) => Math.max(...x),
        middle: (x) => x[0] + x[1] + x[2] - Math.max(...x) - Math.min(...x),
        smallest: (x) => Math.min(...x),
      },
      samples: work(1e6),
      seed,
    });
    return ROOTS.map(([name, truth]) =>
      simulated(name, null, quadrature(truth), estimates[name], 0.002),
    );
  },
};
