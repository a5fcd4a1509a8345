import { gamma, type Distribution } from "@is/core";
import { cube, estimateOf } from "../models/partition-examples.js";
import type { Cell, Table } from "../table.js";

type Curve = (x: number) => number;

const ROOT = Math.cbrt(0.75);
const Z2 = 1.5 * (0.5 + ROOT + ROOT ** 2) * Math.exp(-2 * ROOT);
const ofRate4 = (shape: number): Distribution => gamma({ shape, rate: 4 });

/** The log density of an equal mixture of a gamma and an exponential, both of rate 4. */
function mixed(shape: number): Curve {
  const parts = [ofRate4(shape), ofRate4(1)];
  return (x) => {
    const [a, b] = parts.map((part) => part.logPdf(x));
    return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b))) - Math.LN2;
  };
}

const FACTORS: Record<string, Curve> = { "1": () => 1, "f²": (x) => x ** 6, "(f − μ)²": (x) => (x ** 3 - 0.75) ** 2 };

/** The finite entries: proposal, its log density, factor, and the printed and true values. */
const FINITE: [string, Curve, string, string, number][] = [
  ["q1", (x) => Math.log(8 / 3) + 3 * Math.log(x) - 2 * x, "f²", "0.5625", 0.5625],
  ["q2", (x) => Math.log(Math.abs(x ** 3 - 0.75) / Z2) - 2 * x, "(f − μ)²", "1.18603", 4 * Z2 ** 2],
  ["q4", mixed(3), "1", "1.11072", Math.PI / Math.sqrt(8)],
  ["q5", mixed(9), "1", "1.93144", q5Moment(0)],
  ["q5", mixed(9), "f²", "1.34172", q5Moment(6)],
  ["q5", mixed(9), "(f − μ)²", "1.50409", q5Moment(6) - 1.5 * q5Moment(3) + 0.5625 * q5Moment(0)],
];

/** ∫ xᵏ π²/q5 = ∫ 2xᵏ / (1 + (4x)⁸/8!), a beta integral. */
function q5Moment(k: number): number {
  return (2 * (40_320 ** (1 / 8) / 4) ** (k + 1) * Math.PI) / (8 * Math.sin(((k + 1) * Math.PI) / 8));
}

export const table: Table = {
  title: "Tanadkithirun, table 3.1",
  setup:
    "Second moments ∫ g·π²/q for f = x³, an exponential π of rate 2 and six proposals q. Each " +
    "finite one is integrated with an automatic partition.",
  compute: ({ seed, work }): Cell[] => [
    ...FINITE.map(([name, logQ, factor, printed, value]) => {
      const label = `${name}, g = ${factor}`;
      // The integrand is written as an output under a density whose tail is as heavy as its own.
      const logDensity: Curve = (x) => -2 * Math.log1p(x);
      const output: Curve = (x) => FACTORS[factor](x) * Math.exp(2 * cube.logDensity(x) - logQ(x) - logDensity(x));
      return {
        label,
        printed,
        truth: { value, how: "closed form" },
        ours: estimateOf({ logDensity, output, mean: value }, {}, `${seed} ${label}`, work(160_000)),
        mostError: 1e-3 * value,
      };
    }),
    { label: "the other twelve", printed: "∞", untested: "No simulation can confirm an infinite integral." },
  ],
};
