import { ask, type Pilot } from "@is/core";
import { meanOf } from "@is/math";
import { valuesAt } from "../statistics/batches.js";
import type { OfMeans, Statistic, Stratum } from "../statistics/statistic.js";
import { accelerationOf, type Linear } from "./linear.js";

/** Second differences lose half their digits, so the step is a fair part of one row's weight. */
const STEP = 0.1;

/** A row moves the means by about this many standard errors. */
const MEANS_STEP = 0.02;

/** A built-in statistic that is no function of means is probed in about this many directions. */
const MOST_BUNDLES = 200;

/** The most that halving the step may move the bias constant. */
const MOST_DRIFT = 0.003;

/** The trace of (4.25) for a function of means: a row moves only its stratum's means. */
function traceOfMeans(strata: readonly Stratum[], ofMeans: OfMeans): number {
  const { columns } = ofMeans;
  const means = Float64Array.from(
    strata.flatMap(({ start, size }) =>
      columns.map((column) => meanOf(column.subarray(start, start + size))),
    ),
  );
  const moved = means.slice();
  const centre = ofMeans.combine(means);
  let trace = 0;
  for (const [h, { start, size }] of strata.entries()) {
    const first = h * columns.length;
    const step = MEANS_STEP / Math.sqrt(size);
    let sum = 0;
    for (let i = start; i < start + size; i++)
      for (let sign = -1; sign <= 1; sign += 2) {
        for (let j = 0; j < columns.length; j++)
          moved[first + j] = means[first + j] + sign * step * (columns[j][i] - means[first + j]);
        sum += ofMeans.combine(moved) - centre;
      }
    moved.set(means.subarray(first, first + columns.length), first);
    trace += sum / (step * size) ** 2;
  }
  return trace;
}

/** The second derivative of a statistic as its weights move from 1 along `direction`, by each step. */
function* bends(
  statistic: Statistic,
  observed: number,
  direction: Float64Array,
  steps: readonly number[],
): Pilot<number[]> {
  const moves = steps.flatMap((step) => [step, -step]);
  const at = yield* valuesAt(statistic, moves.length, (k) =>
    direction.map((d) => 1 + moves[k] * d),
  );
  return steps.map((step, k) => (at[2 * k] - observed + (at[2 * k + 1] - observed)) / step ** 2);
}

/**
 * The same trace from the statistic itself. The built-in statistics that come here are of one
 * column, so rows of like influence are alike, and m of them bend it m² times as much as one.
 * NaN at a corner, such as a trimmed mean has, where halving the step doubles the answer.
 */
function* traceOfWeights(
  statistic: Statistic,
  observed: number,
  { scores, unit }: Linear,
): Pilot<number> {
  const width = statistic.exactInfluence ? Math.ceil(scores.length / MOST_BUNDLES) : 1;
  const direction = new Float64Array(scores.length);
  let [coarse, trace] = [0, 0];
  for (const { start, size } of statistic.strata) {
    const rows = Uint32Array.from({ length: size }, (_, i) => start + i);
    if (width > 1) rows.sort((a, b) => scores[a] - scores[b]);
    for (let at = 0; at < size; at += width) {
      const bundle = rows.subarray(at, at + width);
      direction.fill(0).fill(-bundle.length / size, start, start + size);
      for (const row of bundle) direction[row] += 1;
      const [wide, narrow] = yield* bends(statistic, observed, direction, [STEP, STEP / 2]);
      coarse += wide / bundle.length;
      trace += narrow / bundle.length;
    }
  }
  return Math.abs(trace - coarse) < 2 * unit * MOST_DRIFT ? trace : NaN;
}

/**
 * Hesterberg's analytic z₀ (4.22), with the mixed derivative for (4.21) and the steps of (4.26)
 * taken from the data's own weights. Null where the statistic has no second derivative to go by.
 */
export function* analyticBiasConstant(
  statistic: Statistic,
  observed: number,
  linear: Linear,
): Pilot<number | null> {
  const { scores, unit } = linear;
  if (!statistic.isSmooth || unit === 0) return null;
  const { ofMeans } = statistic;
  const trace = ofMeans
    ? yield* ask(0, () => traceOfMeans(statistic.strata, ofMeans))
    : yield* traceOfWeights(statistic, observed, linear);
  const [bend] = yield* bends(statistic, observed, scores, [STEP]);
  const constant = accelerationOf(linear) + (bend - trace) / (2 * unit);
  return Number.isFinite(constant) ? constant : null;
}
