import { noise } from "@is/reliability";
import { replicate } from "../replicate.js";
import type { Table } from "../table.js";

const SYSTEM = { coefficients: Array<number>(10).fill(1), threshold: 12.303132 };

const ROWS = [
  {
    label: "plain simulation",
    method: { scale: 1 },
    printed: "1.0e-4",
    truth: 9.999e-5,
    precision: 0.05,
    note: "The printed threshold, 13.97, gives a rate of 9.98e-6. The variances belong to 12.303132.",
  },
  {
    label: "plain weights, σ = 1.5",
    method: { weights: "plain", scale: 1.5 },
    printed: "7.7e-6",
    truth: 7.7117e-6,
    precision: 0.05,
  },
  {
    label: "conditional weights, σ = 4",
    method: { weights: "conditional", scale: 4 },
    printed: "1.7e-7",
    truth: 1.6566e-7,
    precision: 0.005,
  },
] as const;

export const table: Table = {
  title: "Hesterberg (1988), section 3.1",
  setup:
    "Variance of one draw's estimate of an error rate of 1e-4, for a sum of ten normal voltages. " +
    "Ours comes from the standard errors that the runs report.",
  compute: ({ seed, work }) =>
    ROWS.map(({ method, truth, precision, ...entry }) => {
      const samples = work(1_000_000);
      const [ours] = replicate(16, (index) => {
        const run = { samples, seed: `${seed}/${entry.label}/${index}` };
        const { value, stdError } = noise({ ...SYSTEM, ...method, ...run }).estimates.probability;
        // A run without errors has no error bar, but its draws do have a variance: 0.
        return [value ? samples * (stdError ?? NaN) ** 2 : 0];
      });
      return {
        ...entry,
        truth: { value: truth, how: "closed form, (3.15) and (3.16)" },
        ours,
        mostError: precision * truth,
        rounding: 5e-5 * truth,
      };
    }),
};
