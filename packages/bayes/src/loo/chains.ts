import { meanOf, sumOf } from "@is/math";

/** Bounds the work on chains that do not mix. Later lags are taken to be no less correlated. */
const MOST_LAGS = 2000;

/** The sample variance, which is 0 for a single value. */
export function varianceOf(values: readonly number[]): number {
  const mean = meanOf(values);
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return squares / Math.max(1, values.length - 1);
}

function laggedProducts(centred: Float64Array, lag: number): number {
  let sum = 0;
  for (let i = lag; i < centred.length; i++) sum += centred[i] * centred[i - lag];
  return sum;
}

/** A copy of each half of each chain, less the middle draw of an odd one. A drift shows between them. */
function halvesOf(series: Float64Array, lengths: readonly number[]): Float64Array[] {
  let end = 0;
  return lengths.flatMap((length) => {
    const [start, half] = [end, Math.floor(length / 2)];
    end += length;
    return half > 0 ? [series.slice(start, start + half), series.slice(end - half, end)] : [];
  });
}

/**
 * The effective number of draws over their actual number, for the mean of a series that holds
 * Markov chains end to end. Chains are split in two, and autocorrelations count the spread between
 * them and are summed by Geyer's (1992) initial monotone sequence, as in Vehtari et al. (2021).
 * Each counts by its length, so that a short one cannot hide how slowly the others mix.
 */
export function chainEfficiency(series: Float64Array, lengths: readonly number[]): number {
  const chains = halvesOf(series, lengths);
  const sizes = chains.map(({ length }) => length);
  const [draws, longest] = [sumOf(sizes), sizes.reduce((a, b) => Math.max(a, b), 0)];
  if (longest < 2) return 1;
  const weighted = (values: readonly number[]): number =>
    sumOf(values.map((value, c) => value * sizes[c])) / draws;
  const means = chains.map(meanOf);
  for (const [c, chain] of chains.entries())
    for (let i = 0; i < chain.length; i++) chain[i] -= means[c];
  const pooled = (lag: number): number =>
    sumOf(chains.map((chain) => laggedProducts(chain, lag))) / draws;

  const [centre, typical] = [weighted(means), weighted(sizes)];
  const spread = pooled(0);
  const total =
    spread + weighted(means.map((mean) => (mean - centre) ** 2)) / (1 - typical / draws);
  if (!(total > 0)) return 1;
  const within = (spread * typical) / (typical - 1);
  const correlation = (lag: number): number => 1 - (within - pooled(lag)) / total;

  let [lag, even, pair] = [0, 1, 1 + correlation(1)];
  let [least, sum] = [Infinity, 0];
  while (pair > 0 && lag < longest - 5) {
    least = Math.min(least, pair);
    sum += least;
    lag += 2;
    if (lag > MOST_LAGS) continue;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  const time = 2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0);
  // Halves too short for any lag cannot show that they beat independent draws.
  return draws / series.length / Math.max(time, lag > 0 ? 1 / Math.log10(draws) : 1);
}
