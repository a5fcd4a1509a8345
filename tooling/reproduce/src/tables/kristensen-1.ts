import { ruin, type RuinInput } from "@is/finance";
import type { Table } from "../table.js";

const walk = { capital: 30, step: { dist: "uniform", min: -1.9, max: 2 }, horizon: 100 } as const;
const truth = { value: 0.00176037134, how: "numerical integration" };

const rows: { label: string; options: Partial<RuinInput>; mostError: number }[] = [
  { label: "plain", options: { theta: 0 }, mostError: 1.5e-4 },
  { label: "self-normalised", options: { estimator: "self-normalized" }, mostError: 3e-5 },
  { label: "tilt stopped at ruin", options: {}, mostError: 5e-6 },
];

export const table: Table = {
  title: "Kristensen (2022), section 1",
  setup:
    "Ruin within 100 steps, uniform on (−1.9, 2), from a capital of 30. The note prints no figures.",
  compute: ({ seed, work }) =>
    rows.map(({ label, options, mostError }) => {
      const { estimates } = ruin({ ...walk, ...options, samples: work(200_000), seed });
      return { label, printed: null, truth, ours: estimates.probability, mostError };
    }),
};
