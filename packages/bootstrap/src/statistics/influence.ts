import { ask, InputError, type Pilot } from "@is/core";
import { valuesAt } from "./batches.js";
import type { Influence, Statistic, Stratum } from "./statistic.js";
import { centreWithin, equalWeights, rowCountOf } from "./strata.js";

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

/** The statistic of the data as they are. */
export function* observe(statistic: Statistic): Pilot<number> {
  const [observed] = yield* valuesAt(statistic, 1, () => equalWeights(statistic.strata));
  if (Number.isFinite(observed)) return observed;
  throw new InputError(
    `The statistic (${statistic.name}) is ${observed} on the data as they are. ` +
      "Look for a constant column or a denominator of 0.",
    ["statistic"],
  );
}

/** Empirical influence values, Hesterberg (4.19). They are NaN where the statistic is undefined. */
export function* influenceOf(statistic: Statistic, observed: number): Pilot<Influence> {
  const ones = equalWeights(statistic.strata);
  const exact = yield* ask(0, () => statistic.exactInfluence?.(ones));
  if (exact && isInformative(exact)) return { values: exact, method: "exact" };
  if (statistic.fallbackInfluence) return statistic.fallbackInfluence(ones);
  if (exact) return { values: exact, method: "exact" };
  const { values, method } = yield* byDifferences(statistic, observed);
  return { values: centreWithin(statistic.strata, ones, values), method };
}

function* byDifferences(statistic: Statistic, observed: number): Pilot<Influence> {
  const rows = rowCountOf(statistic.strata);
  if (rows > MOST_ROWS)
    throw new InputError(
      `A custom statistic may have ${MOST_ROWS} rows, not ${rows}, as its influence values cost rows squared. ` +
        "Use a built-in statistic or a formula of means.",
      ["statistic"],
    );
  if (statistic.isSmooth) {
    // Central, which is one order more accurate than (4.23); shorter where a weight would turn negative.
    const values = yield* differences(statistic, observed, (size) => [
      -Math.min(SMALL_STEP, 1 / size / 2),
      SMALL_STEP,
    ]);
    if (values.every(Number.isFinite)) return { values, method: "small differences" };
  }
  const jackknife = yield* differences(statistic, observed, (size) => [-1 / (size - 1), 0]);
  if (movesBothWays(jackknife))
    return { values: jackknife, method: `${NOT_SMOOTH}: the jackknife` };
  // Among ties, one row moves nothing. Start from the size of sampling error, and widen.
  for (let step = 1 / Math.sqrt(rows); ; step *= 2) {
    const values = yield* differences(statistic, observed, () => [0, Math.min(step, WIDEST_STEP)]);
    if (movesBothWays(values) || step >= WIDEST_STEP)
      return { values, method: `${NOT_SMOOTH}: wide differences` };
  }
}

/** For each row j, the slope of T((1 − ε) F + ε δⱼ) between two values of ε. Centring them gives (4.24). */
function* differences(
  statistic: Statistic,
  observed: number,
  stepsFor: (size: number) => [number, number],
): Pilot<Float64Array> {
  const moved = equalWeights(statistic.strata);
  const slopes = new Float64Array(moved.length);
  function* towardEachRow({ start, size }: Stratum, step: number): Pilot<Float64Array> {
    if (step === 0) return new Float64Array(size).fill(observed);
    // A row that is left out has no weight at all, whatever the rounding.
    const own = 1 - step + step * size;
    return yield* valuesAt(statistic, size, (j) => {
      moved.fill(1 - step, start, start + size)[start + j] = own < 1e-12 ? 0 : own;
      return moved;
    });
  }
  for (const stratum of statistic.strata) {
    const { start, size } = stratum;
    const [from, to] = stepsFor(size);
    const [low, high] = [yield* towardEachRow(stratum, from), yield* towardEachRow(stratum, to)];
    for (let j = 0; j < size; j++) slopes[start + j] = (high[j] - low[j]) / (to - from);
    moved.fill(1, start, start + size);
  }
  return slopes;
}
