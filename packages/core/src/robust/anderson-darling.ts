import { logNormalCdf, meanOf } from "@is/math";
import { EQUAL_WEIGHTS } from "../estimators/stratified.js";

/** Critical values of the adjusted statistic, by significance level, as in SciPy 1.17's `anderson`. */
export const CRITICAL_VALUES: ReadonlyMap<number, number> = new Map([
  [0.1, 0.631],
  [0.05, 0.752],
  [0.025, 0.873],
  [0.01, 1.035],
]);

/**
 * The Anderson–Darling statistic for normality with unknown mean and variance, times Stephens's
 * factor for a small sample. Equal values give 0. Sorts `values` in place.
 */
export function andersonDarling(values: Float64Array): number {
  const count = values.length;
  const mean = meanOf(values);
  const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1));
  if (!(sd > EQUAL_WEIGHTS * Math.abs(mean))) return 0;
  values.sort();
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const z = (values[i] - mean) / sd;
    sum += (2 * i + 1) * logNormalCdf(z) + (2 * (count - i) - 1) * logNormalCdf(-z);
  }
  return (-count - sum / count) * (1 + 0.75 / count + 2.25 / count ** 2);
}
