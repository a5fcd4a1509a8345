import type { Sampler } from "@is/core";
import { InputError, logSumExp, rowPicker, scratchColumns, type Rng } from "@is/math";
import { openStatistic } from "../statistics/batches.js";
import type { Statistic } from "../statistics/statistic.js";
import { rowCountOf } from "../statistics/strata.js";
import { lawOf, type Part } from "./parts.js";

export interface ResamplingDesign {
  readonly parts: readonly Part[];
  /** Row values whose totals over each resample are wanted. */
  readonly sums: readonly Float64Array[];
}

/** A sampler but for its outputs. Its strata are the parts, and the ordinary one bounds its weights. */
export interface Resampler extends Omit<Sampler, "outputs" | "sample"> {
  readonly strata: readonly number[];
  /**
   * Fills the columns with resamples from one part: the log of each one's ordinary probability over
   * the whole mixture's, its statistic, and its total of each of the design's sums.
   */
  readonly draw: (
    rng: Rng,
    part: number,
    logWeights: Float64Array,
    values: Float64Array,
    totals: readonly Float64Array[],
  ) => void;
}

/** Rough nanoseconds: for a resample's weight, and for a row's pick, sum and part in `evaluate`. */
const COST = { resample: 100, pick: 1, column: 0.25, evaluation: 5 };

function checkDesign({ parts, sums }: ResamplingDesign): void {
  if (parts.length === 0) throw new InputError("Give at least one part.", ["parts"]);
  parts.forEach((part, j) => {
    if (!(part.share > 0 && part.share < Infinity))
      throw new InputError(`Give a share above 0; got ${part.share}.`, ["parts", j, "share"]);
    if ("tilt" in part && part.tilt !== 0 && sums.length === 0)
      throw new InputError("Give the row values to tilt by as the first sum.", ["sums"]);
  });
}

/** Importance resampling of a statistic's rows, from a mixture of ways to pick them. */
export function resampler(statistic: Statistic, design: ResamplingDesign): Resampler {
  checkDesign(design);
  const { strata, ofMeans } = statistic;
  const { parts, sums } = design;
  const allShares = parts.reduce((sum, { share }) => sum + share, 0);
  const shares = parts.map(({ share }) => share / allShares);
  const laws = parts.map((part) => lawOf(part, strata, sums[0]));
  const offsets = laws.map(({ offset }, j) => {
    if (Number.isFinite(offset)) return offset + Math.log(shares[j]);
    throw new InputError("The probabilities are undefined. Give a finite tilt of finite values.", [
      "parts",
      j,
    ]);
  });

  const averaged = ofMeans?.columns ?? [];
  const columns = [
    ...new Set([...averaged, ...sums, ...laws.flatMap(({ column }) => column ?? [])]),
  ];
  const placeOf = (column: Float64Array | null): number => (column ? columns.indexOf(column) : -1);
  const meanPlaces = averaged.map(placeOf);
  const sumPlaces = sums.map(placeOf);
  const lawPlaces = laws.map(({ column }) => placeOf(column));
  const sizes = strata.map(({ size }) => size);
  const picker = rowPicker({
    sizes,
    columns,
    laws: laws.map(({ masses }) => masses),
    counting: !ofMeans,
  });

  function totalOf(place: number): number {
    let total = 0;
    for (let s = 0; s < sizes.length; s++) total += picker.totals[s][place];
    return total;
  }

  const means = new Float64Array(sizes.length * averaged.length);
  function value(): number {
    if (!ofMeans) return statistic.evaluate(picker.counts);
    for (let s = 0, at = 0; s < sizes.length; s++)
      for (let k = 0; k < meanPlaces.length; k++)
        means[at++] = picker.totals[s][meanPlaces[k]] / sizes[s];
    return ofMeans.combine(means);
  }

  const terms = Float64Array.from(offsets);
  function logWeight(): number {
    for (let j = 0; j < laws.length; j++)
      if (lawPlaces[j] >= 0) terms[j] = offsets[j] + laws[j].slope * totalOf(lawPlaces[j]);
    return 0 - logSumExp(terms);
  }

  const rows = rowCountOf(strata);
  // An async statistic is called once the whole batch is drawn, so each resample's counts are kept.
  const countColumns = scratchColumns(1);
  let kept: Float64Array;
  const countsOf = (i: number): Float64Array => kept.subarray(i * rows, (i + 1) * rows);
  const awaitValues = statistic.isAsync && openStatistic(statistic, countsOf);

  const rowCost = COST.pick + COST.column * columns.length + (ofMeans ? 0 : COST.evaluation);
  const ordinaryShare = shares.reduce((sum, share, j) => (laws[j].column ? sum : sum + share), 0);
  return {
    normalization: "normalized",
    keepDraws: true,
    strata: shares,
    maxWeight: ordinaryShare > 0 ? 1 / ordinaryShare : undefined,
    cost: COST.resample + rows * rowCost,
    draw(rng, part, logWeights, values, totals) {
      if (awaitValues) [kept] = countColumns(values.length * rows);
      picker.resample(rng, part, values.length, (i) => {
        logWeights[i] = logWeight();
        if (awaitValues) kept.set(picker.counts, i * rows);
        else values[i] = value();
        for (let k = 0; k < totals.length; k++) totals[k][i] = totalOf(sumPlaces[k]);
      });
      if (awaitValues) awaitValues(values, 0);
    },
  };
}
