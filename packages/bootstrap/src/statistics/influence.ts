import { InputError } from "@is/core";
import type { Influence, Statistic } from "./statistic.js";
import { centreWithin, rowCountOf } from "./strata.js";

/** Differences evaluate the statistic for every row, which costs rows squared. */
const MOST_ROWS = 50_000;
const SMALL_STEP = 1e-4;
const WIDEST_STEP = 0.75;
const NOT_SMOOTH = "fallback for a statistic that is not smooth";

const isInformative = (values: Float64Array): boolean =>
  values.every(Number.isFinite) && values.some((value) => value !== 0);

/** Tilting toward either tail needs rows that raise the statistic and rows that lower it. */
const movesBothWays = (slopes: Float64Array): boolean =>
  slopes.every(Number.isFinite) &&
  slopes.some((slope) => slope > 0) &&
  slopes.some((slope) => slope < 0);

/**
 * Empirical influence values, Hesterberg (4.19), at the given weights or at the data as they are.
 * They are NaN where the statistic is undefined.
 */
export function influenceOf(
  statistic: Statistic,
  weights: Float64Array = new Float64Array(rowCountOf(statistic.strata)).fill(1),
): Influence {
  const exact = statistic.exactInfluence?.(weights);
  if (exact && isInformative(exact)) return { values: exact, method: "exact" };
  if (statistic.fallbackInfluence) return statistic.fallbackInfluence(weights);
  return exact ? { values: exact, method: "exact" } : byDifferences(statistic, weights);
}

function byDifferences(statistic: Statistic, weights: Float64Array): Influence {
  if (weights.length > MOST_ROWS)
    throw new InputError(
      `A custom statistic may have ${MOST_ROWS} rows, not ${weights.length}, as its influence values cost rows squared. ` +
        "Use a built-in statistic or a formula of means.",
      ["statistic"],
    );
  const centre = (slopes: Float64Array): Float64Array =>
    centreWithin(statistic.strata, weights, slopes);
  if (statistic.isSmooth) {
    // Central, which is one order more accurate than (4.23); shorter where a weight would turn negative.
    const slopes = differences(statistic, weights, (weight, size) => [
      -Math.min(SMALL_STEP, weight / size / 2),
      SMALL_STEP,
    ]);
    if (slopes.every(Number.isFinite))
      return { values: centre(slopes), method: "small differences" };
  }
  if (weights.every((weight) => weight === 1)) {
    const slopes = differences(statistic, weights, (_, size) => [-1 / (size - 1), 0]);
    if (movesBothWays(slopes))
      return { values: centre(slopes), method: `${NOT_SMOOTH}: the jackknife` };
  }
  // Among ties, one row moves nothing. Start from the size of sampling error, and widen.
  for (let step = 1 / Math.sqrt(weights.length); ; step *= 2) {
    const slopes = differences(statistic, weights, () => [0, Math.min(step, WIDEST_STEP)]);
    if (movesBothWays(slopes) || step >= WIDEST_STEP)
      return { values: centre(slopes), method: `${NOT_SMOOTH}: wide differences` };
  }
}

/** For each row j, the slope of T((1 − ε) F + ε δⱼ) between two values of ε. Centring them gives (4.24). */
function differences(
  statistic: Statistic,
  weights: Float64Array,
  stepsFor: (weight: number, size: number) => [number, number],
): Float64Array {
  const base = statistic.evaluate(weights);
  const moved = weights.slice();
  const values = new Float64Array(weights.length);
  for (const { start, size } of statistic.strata) {
    const toward = (row: number, step: number): number => {
      if (step === 0) return base;
      for (let i = start; i < start + size; i++) moved[i] = (1 - step) * weights[i];
      moved[row] += step * size;
      // A row that is left out has no weight at all, whatever the rounding.
      if (step < 0 && moved[row] < 1e-12 * weights[row]) moved[row] = 0;
      return statistic.evaluate(moved);
    };
    for (let row = start; row < start + size; row++) {
      const [from, to] = stepsFor(weights[row], size);
      values[row] = (toward(row, to) - toward(row, from)) / (to - from);
    }
    moved.set(weights.subarray(start, start + size), start);
  }
  return values;
}
