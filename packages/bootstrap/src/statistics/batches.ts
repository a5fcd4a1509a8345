import { ask, openFunction, type Pilot } from "@is/core";
import { clamp } from "@is/math";
import type { Statistic } from "./statistic.js";
import { rowCountOf } from "./strata.js";

/** A pilot's batch makes at most this many calls, which between them read about this many rows. */
const BATCH = { calls: 64, rows: 4e6 };

/** Numbered sets of weights. Each need only last until the next is asked for. */
type WeightsAt = (index: number) => Float64Array;

/** Fills `values` with the statistic from index `first` on, through the run's door, which can wait. */
export function openStatistic(
  statistic: Statistic,
  weightsAt: WeightsAt,
): (values: Float64Array, first: number) => void {
  const evaluate = openFunction(([indices], [values]) => (k) => {
    const weights = weightsAt(indices[k]);
    const value = statistic.call ? statistic.call(weights) : statistic.evaluate(weights);
    if (typeof value !== "number") return value.then((answer) => (values[k] = answer));
    values[k] = value;
    return undefined;
  });
  return (values, first) => evaluate([values.map((_, k) => first + k)], [values]);
}

/** The statistic at `count` sets of weights. They are no resamples, so the budget counts none. */
export function* valuesAt(
  statistic: Statistic,
  count: number,
  weightsAt: WeightsAt,
): Pilot<Float64Array> {
  const fill = openStatistic(statistic, weightsAt);
  const size = clamp(Math.floor(BATCH.rows / rowCountOf(statistic.strata)), 1, BATCH.calls);
  const values = new Float64Array(count);
  for (let first = 0; first < count; first += size)
    yield* ask(0, () => fill(values.subarray(first, first + size), first));
  return values;
}
