import type { Tail } from "@is/adaptive";
import { tallyDraws, type Points } from "@is/core";
import { weightedQuantile } from "@is/core/summaries";
import type { Model } from "@is/variables";
import type { OutputSummaries, SummariesInput } from "./summaries.js";

/** The functions of one output whose means its summaries rest on, as far as the pilot can tell. */
function integrandsOf(wanted: OutputSummaries, values: Float64Array, weights: Float64Array) {
  const { quantiles = [], tailMeans = [], cdf = [], density = [] } = wanted;
  const logWeights = weights.map((w, i) => (Number.isFinite(values[i]) ? Math.log(w) : -Infinity));
  if (!logWeights.some(Number.isFinite)) return [];
  const tally = tallyDraws({ logWeights, outputs: { values } });
  const quantile = (level: number): number => weightedQuantile(tally, 0, level).value ?? 0;
  const beyond = (x: number): Float64Array => values.map((value) => (value > x ? 1 : 0));
  const excess = (level: number): Float64Array => {
    const [q, sign] = [quantile(level), level >= 0.5 ? 1 : -1];
    return values.map((value) => Math.max(0, sign * (value - q)));
  };
  const squares = (centre: number): Float64Array => values.map((value) => (value - centre) ** 2);
  return [
    ...[...quantiles.map(quantile), ...cdf, ...density].map(beyond),
    ...tailMeans.map(excess),
    ...(wanted.variance || wanted.sd ? [squares(quantile(0.5))] : []),
  ];
}

/** The tails that one output's summaries rest on. A point may lie in either, so it gives both. */
function tailsOf(wanted: OutputSummaries, output: number): Tail[] {
  const { quantiles = [], tailMeans = [], cdf = [], density = [] } = wanted;
  const beyond = (level: number, hasMean: boolean): Tail =>
    level >= 0.5
      ? { output, sign: 1, probability: 1 - level, hasMean }
      : { output, sign: -1, probability: level, hasMean };
  return [
    ...quantiles.map((level) => beyond(level, false)),
    ...tailMeans.map((level) => beyond(level, true)),
    ...[...cdf, ...density].flatMap((level) =>
      ([1, -1] as const).map((sign) => ({ output, sign, level })),
    ),
  ];
}

/** The model for a pilot, which then sends draws to the tails that the summaries ask about. */
export function aimedAtSummaries(model: Model, { summaries }: SummariesInput): Model {
  if (!summaries) return model;
  const names = model.onNormals.outputs.map(({ name }) => name);
  const derive = (values: Points, weights: Float64Array): Points =>
    Object.entries(summaries).flatMap(([output, wanted]) =>
      integrandsOf(wanted, values[names.indexOf(output)], weights),
    );
  const tails = Object.entries(summaries).flatMap(([output, wanted]) =>
    tailsOf(wanted, names.indexOf(output)),
  );
  return { ...model, onNormals: { ...model.onNormals, derive, tails } };
}
