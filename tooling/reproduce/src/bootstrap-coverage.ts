// Prints how often each 95% bootstrap interval covers the mean of skewed data.
import { bootstrapInterval } from "@is/bootstrap";
import { createRng } from "@is/core";

const DATASETS = 1000;
const RESAMPLES = 1000;
const METHODS = ["standard", "percentile", "bc", "bca", "tilting"] as const;

/** Exponential data, whose mean is 1 and whose skewness is 2. */
function dataset(rows: number, index: number): Float64Array {
  const values = new Float64Array(rows);
  createRng("coverage").fork(rows).fork(index).fillExponential(values);
  return values;
}

function coverage(method: (typeof METHODS)[number], rows: number): string {
  let [tooLow, tooHigh] = [0, 0];
  for (let seed = 0; seed < DATASETS; seed++) {
    const options = { method, samples: RESAMPLES, seed };
    const { lower, upper } = bootstrapInterval(dataset(rows, seed), options).estimates;
    if (lower.value === null || upper.value === null)
      throw new Error(`${method} gave no interval.`);
    if (upper.value < 1) tooLow++;
    if (lower.value > 1) tooHigh++;
  }
  const percent = (count: number): string => `${((100 * count) / DATASETS).toFixed(1)}%`;
  return `${percent(DATASETS - tooLow - tooHigh)} (${percent(tooLow)}, ${percent(tooHigh)})`;
}

console.log("| Method | 20 rows | 100 rows |\n| --- | --- | --- |");
for (const method of METHODS)
  console.log(`| \`${method}\` | ${coverage(method, 20)} | ${coverage(method, 100)} |`);
