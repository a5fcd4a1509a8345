import { buildGrid, gridProposal } from "@is/adaptive";
import { createColumns, createRng, type Points } from "@is/core";
import { exact } from "../cells.js";
import { meanOf } from "../replicate.js";
import type { Table } from "../table.js";

const LOG_CONSTANT = Math.log((384 * Math.SQRT2) / ((4 + 3 * Math.sqrt(Math.PI)) * Math.PI));
const QUADRATURE = "Gauss–Legendre quadrature over each cell";

function evaluate([a, b, c, d]: Points, logDensity: Float64Array, [f]: Points): void {
  for (let i = 0; i < f.length; i++) {
    const rational = (a[i] + b[i]) / ((b[i] + 1) ** 5 * (d[i] ** 4 + 1));
    logDensity[i] = LOG_CONSTANT + Math.log(rational) - (a[i] + 2 * c[i]) ** 2;
    f[i] = a[i] ** 2 * b[i] * c[i] * (d[i] - Math.SQRT1_2);
  }
}

export const table: Table = {
  title: "Tanadkithirun, example 3.8",
  setup:
    "The partition proposal of table 3.9 in four dimensions, with cells of width 0.2, " +
    "tails of shape 0, ½, 0, ½ and scale 1, and a tail probability under 5%.",
  slow: true,
  compute({ seed, work }) {
    const rng = createRng(seed);
    const { grid } = buildGrid(rng, {
      domain: Array.from({ length: 4 }, () => [0, Infinity] as const),
      outputs: 1,
      evaluate,
      width: 0.2,
      tail: [0, 0.5, 0, 0.5].map((shape) => ({ shape, scale: 1 })),
      guard: 0,
    });
    const layers = grid.axes[0].edges.length - 1;
    const inTail = (cell: number): boolean =>
      [0, 1, 2, 3].some((j) => Math.floor(cell / (layers + 1) ** j) % (layers + 1) === layers);
    const tailMass = grid.masses.reduce((sum, mass, cell) => sum + (inTail(cell) ? mass : 0), 0);

    const proposal = gridProposal(grid);
    const [logDensity, logProposal, f, ...points] = createColumns(7, work(1_000_000));
    proposal.draw(rng, points);
    proposal.addLogDensity(points, logProposal);
    evaluate(points, logDensity, [f]);
    const terms = Array.from(f, (value, i) => value * Math.exp(logDensity[i] - logProposal[i]));
    return [
      {
        ...exact("layers L", null, { value: 24, how: "NumPy" }, layers),
        note: "The tail factor runs over tail coordinates only, as in equation 3.9; table 3.9 as printed gives 131.",
      },
      exact("tail probability", null, { value: 0.04551976506, how: "NumPy" }, tailMass),
      {
        label: "E f",
        printed: "0",
        truth: { value: 0, how: "closed form" },
        ours: meanOf(terms),
        mostError: 4e-5,
      },
      {
        label: "Var f under π",
        printed: "0.0129149",
        truth: { value: 0.01291487127, how: "closed form" },
        ours: meanOf(terms.map((term, i) => term * f[i])),
        untested: "This proposal is built for f, and gives f² too wide an error to test.",
      },
      {
        label: "variance of one weighted draw",
        printed: null,
        truth: { value: 0.0007613309756, how: QUADRATURE },
        ours: meanOf(terms.map((term) => term * term)),
        untested: "A million draws give the squared terms an error of about 5%, too wide to test.",
      },
    ];
  },
};
