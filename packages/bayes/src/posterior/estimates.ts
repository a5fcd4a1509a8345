import { derive, estimateFrom, estimateOutput, type Estimate, type Tally } from "@is/core";
import { weightedQuantile, weightedSd } from "@is/core/summaries";
import { OUTPUT } from "./sampler.js";

export type Entry = [name: string, estimate: Estimate];

/** The mean, standard deviation, credible interval and quantiles of one output. */
export function marginalEstimates(
  tally: Tally,
  name: string,
  level: number | undefined,
  quantiles: readonly number[],
): Entry[] {
  const sd = weightedSd(tally, name);
  const scale = sd.value ? { scale: sd.value } : {};
  const quantile = (label: string, p: number): Entry => [
    label,
    { ...weightedQuantile(tally, name, p), ...scale, incidental: true },
  ];
  const ends =
    level === undefined
      ? []
      : [quantile(`lower@${name}`, (1 - level) / 2), quantile(`upper@${name}`, (1 + level) / 2)];
  return [
    [`mean@${name}`, { ...estimateOutput(tally, name), ...scale }],
    [`sd@${name}`, sd],
    ...ends,
    ...quantiles.map((p) => quantile(`quantile@${name},${p}`, p)),
  ];
}

/** A probability above ½ is judged by its complement, whose hits are the ones that may be few. */
export function probabilityEstimate(tally: Tally, name: string): Estimate {
  const direct = estimateOutput(tally, OUTPUT.event(name));
  if (!(direct.value !== null && direct.value > 0.5)) return direct;
  const complement = estimateOutput(tally, OUTPUT.complement(name));
  const { value, log10, stdError, interval } = complement;
  if (value === null || stdError === null || !interval) return direct;
  return {
    ...complement,
    value: 1 - value,
    log10: Math.log1p(-value) / Math.LN10,
    relativeError: stdError / (1 - value),
    interval: [1 - interval[1], 1 - interval[0]],
    details: { complement: value, complementLog10: log10 },
  };
}

/** The log of the mean weight. By the delta method, its error is the mean's relative error. */
export function logEvidenceEstimate(tally: Tally): Estimate {
  // Read as partial weights, they are averaged as they stand, and not divided by their sum.
  const layout = { ...tally.layout, normalization: "partial" as const };
  const mean = estimateOutput({ ...tally, layout }, OUTPUT.one);
  const { log10, relativeError, diagnostics } = mean;
  const log = estimateFrom({ value: (log10 ?? NaN) * Math.LN10, stdError: relativeError });
  return { ...derive(log, [mean]), diagnostics, scale: 1 };
}
