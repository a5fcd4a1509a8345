import { shielding } from "@is/reliability";
import { quotient, ratioOfMeans, replicate } from "../replicate.js";
import type { Cell, Measured, Run, Table } from "../table.js";

const PATHS = 500;
const UNIT = Math.exp(-300 * 0.95750402407727);
const PROBABILITY = 0.2248656;

const ROWS = [
  { weight: "W", name: "W", variance: 0.2028, printed: ["0.241", "0.214", "0.89"] },
  { weight: "omega1", name: "Ω1", variance: 0.04131, printed: ["0.226", "0.041", "0.18"] },
  { weight: "omega2", name: "Ω2", variance: 0.01323, printed: ["0.227", "0.014", "0.063"] },
] as const;

function measure({ weight }: (typeof ROWS)[number], { seed, work }: Run) {
  const values: number[] = [];
  const variances: number[] = [];
  const [mean, variance] = replicate(work(640), (index) => {
    const input = { absorption: 0.5, depth: 300, weight, samples: PATHS };
    const { probability } = shielding({ ...input, seed: `${seed}/${weight}/${index}` }).estimates;
    values.push((probability.value ?? NaN) / UNIT);
    variances.push(PATHS * ((probability.stdError ?? NaN) / UNIT) ** 2);
    return [values[index], variances[index]];
  });
  return { mean, variance, efficiency: ratioOfMeans(variances, values) };
}

function cell(label: string, printed: string, value: number, ours: Measured, note?: string): Cell {
  const truth = { value, how: "discretised integral equation" };
  return { label, printed, truth, ours, mostError: 0.01 * value, rounding: 5e-4 * value, note };
}

export const table: Table = {
  title: "Hesterberg (1988), table 3.1",
  setup:
    "Escape from depth 300 with absorption 0.5, under three weights. Probabilities and " +
    "efficiencies are in units of exp(−300b), and variances in units of its square.",
  slow: true,
  compute(run) {
    const found = ROWS.map((row) => measure(row, run));
    const relative = (top: number, bottom: number, printed: string, note?: string): Cell =>
      cell(
        `${ROWS[top].name} relative to ${ROWS[bottom].name}`,
        printed,
        ROWS[top].variance / ROWS[bottom].variance,
        quotient(found[top].variance, found[bottom].variance),
        note,
      );
    return [
      ...ROWS.flatMap(({ name, variance, printed }, j) => [
        cell(`${name}, probability`, printed[0], PROBABILITY, found[j].mean),
        cell(`${name}, variance`, printed[1], variance, found[j].variance),
        cell(`${name}, efficiency`, printed[2], variance / PROBABILITY, found[j].efficiency),
      ]),
      relative(1, 0, "0.20"),
      relative(2, 0, "0.071"),
      relative(2, 1, "0.63", "The print is wrong: its own variances give 0.34."),
    ];
  },
};
