import { closedForm, simulated } from "../cells.js";
import { estimateOf } from "../models/partition-examples.js";
import type { Cell, Table } from "../table.js";

type Curve = (x: number) => number;

const ROOT = Math.cbrt(0.75);
const Z2 = 1.5 * (0.5 + ROOT + ROOT ** 2) * Math.exp(-2 * ROOT);

/** π²/q for each proposal, with the exponentials cancelled so that it is accurate far out. */
const RATIOS: Record<string, Curve> = {
  q1: (x) => (1.5 * Math.exp(-2 * x)) / x ** 3,
  q2: (x) => (4 * Z2 * Math.exp(-2 * x)) / Math.abs(x ** 3 - 0.75),
  q4: (x) => 2 / (1 + 8 * x * x),
  q5: (x) => 2 / (1 + (4 * x) ** 8 / 40_320),
};

const FACTORS: Record<string, Curve> = {
  "1": () => 1,
  "f²": (x) => x ** 6,
  "(f − μ)²": (x) => (x ** 3 - 0.75) ** 2,
};

/** The finite entries: proposal, factor, and the printed and true values. */
const FINITE: [string, string, string, number][] = [
  ["q1", "f²", "0.5625", 0.5625],
  ["q2", "(f − μ)²", "1.18603", 4 * Z2 ** 2],
  ["q4", "1", "1.11072", Math.PI / Math.sqrt(8)],
  ["q5", "1", "1.93144", q5Moment(0)],
  ["q5", "f²", "1.34172", q5Moment(6)],
  ["q5", "(f − μ)²", "1.50409", q5Moment(6) - 1.5 * q5Moment(3) + 0.5625 * q5Moment(0)],
];

/** ∫ xᵏ π²/q5 = ∫ 2xᵏ / (1 + (4x)⁸/8!), a beta integral. */
function q5Moment(k: number): number {
  return (
    (2 * (40_320 ** (1 / 8) / 4) ** (k + 1) * Math.PI) / (8 * Math.sin(((k + 1) * Math.PI) / 8))
  );
}

export const table: Table = {
  title: "Tanadkithirun, table 3.1",
  setup:
    "Second moments ∫ g·π²/q for f = x³, an exponential π of rate 2 and six proposals q. Each " +
    "finite one is integrated with an automatic partition.",
  compute: ({ seed, work }): Cell[] => [
    ...FINITE.map(([name, factor, printed, value]) => {
      const label = `${name}, g = ${factor}`;
      // The integrand is written as an output under a density whose tail is as heavy as its own.
      const logDensity: Curve = (x) => -2 * Math.log1p(x);
      const output: Curve = (x) => FACTORS[factor](x) * RATIOS[name](x) * (1 + x) ** 2;
      const example = { logDensity, output, mean: value };
      const ours = estimateOf(example, {}, `${seed} ${label}`, work(160_000));
      return simulated(label, printed, closedForm(value), ours, 1e-3);
    }),
    {
      label: "the other twelve",
      printed: "∞",
      untested: "No simulation can confirm an infinite integral.",
    },
  ],
};
