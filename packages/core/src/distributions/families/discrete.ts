import type { Distribution } from "../../contracts/density.js";
import { countUpTo, InputError, sumOf } from "@is/math";
import { defineDistribution } from "../lifting/define.js";
import { requireChance, requireList } from "../parameters.js";

/** How far from 1 the probabilities may sum, as when thirds are typed to six places. */
const SUM_TOLERANCE = 1e-5;

type Table = { values: readonly number[]; probabilities: readonly number[] };

/** The distinct possible values in order, with probabilities that sum to 1. */
function tidy({ values, probabilities }: Table): Table {
  requireList("values", values, "a finite number", Number.isFinite);
  requireList("probabilities", probabilities, "from 0 to 1", (p) => p >= 0 && p <= 1);
  if (probabilities.length !== values.length) {
    const message = `probabilities has ${probabilities.length} entries for ${values.length} values. Give one for each.`;
    throw new InputError(message, ["probabilities"]);
  }
  const total = sumOf(probabilities);
  if (Math.abs(total - 1) > SUM_TOLERANCE) {
    const message = `probabilities must sum to 1; they sum to ${Number(total.toPrecision(10))}.`;
    throw new InputError(message, ["probabilities"]);
  }
  const merged = new Map<number, number>();
  values.forEach((x, k) => merged.set(x, (merged.get(x) ?? 0) + probabilities[k] / total));
  const rows = [...merged].filter(([, p]) => p > 0).sort(([a], [b]) => a - b);
  return { values: rows.map(([x]) => x), probabilities: rows.map(([, p]) => p) };
}

/** Takes each of `values` with the matching probability. */
export function discrete(options: Table): Distribution {
  const { values, probabilities } = tidy(options);
  const last = values.length - 1;
  const logs = probabilities.map(Math.log);
  const below = Float64Array.from(probabilities);
  const above = new Float64Array(values.length);
  for (let k = 1; k <= last; k++) below[k] = Math.min(1, below[k - 1] + below[k]);
  for (let k = last; k > 0; k--) above[k - 1] = Math.min(1, above[k] + probabilities[k]);

  const later = new Float64Array(values.slice(1));
  /** The index of the greatest value that is at most x. */
  const indexOf = (x: number): number => countUpTo(later, x);

  return defineDistribution({
    family: "discrete",
    parameters: { values, probabilities },
    support: [values[0], values[last]],
    discrete: true,
    values,
    logPdf(x) {
      const k = indexOf(x);
      return values[k] === x ? logs[k] : -Infinity;
    },
    cdf: (x) => below[indexOf(x)],
    survival: (x) => above[indexOf(x)],
  });
}

/** 1 with probability `p`, and otherwise 0. */
export function bernoulli({ p }: { p: number }): Distribution {
  requireChance({ p });
  const table = discrete({ values: [0, 1], probabilities: [1 - p, p] });
  return { ...table, family: "bernoulli", parameters: { p } };
}
