import { meanOf } from "@is/math";

/** Bounds the work on chains that do not mix. Later lags are taken to be no less correlated. */
const MOST_LAGS = 2000;

/** The sample variance, which is 0 for a single value. */
export function varianceOf(values: readonly number[]): number {
  const mean = meanOf(values);
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return squares / Math.max(1, values.length - 1);
}

function autocovariance(centred: Float64Array, lag: number): number {
  let sum = 0;
  for (let i = lag; i < centred.length; i++) sum += centred[i] * centred[i - lag];
  return sum / centred.length;
}

/**
 * The effective number of draws over their actual number, for the mean of a series that holds
 * Markov chains end to end. Autocorrelations count the spread between chains, and are summed by
 * Geyer's (1992) initial monotone sequence, as in Vehtari et al. (2021).
 */
export function chainEfficiency(series: Float64Array, lengths: readonly number[]): number {
  let end = 0;
  const chains = lengths.map((length) => series.slice(end, (end += length)));
  const means = chains.map(meanOf);
  for (const [c, chain] of chains.entries())
    for (let i = 0; i < chain.length; i++) chain[i] -= means[c];
  const pooled = (lag: number): number => meanOf(chains.map((chain) => autocovariance(chain, lag)));

  const shortest = Math.min(...lengths);
  const spread = pooled(0);
  const total = spread + varianceOf(means);
  if (!(total > 0) || shortest < 2) return 1;
  const within = (spread * shortest) / (shortest - 1);
  const correlation = (lag: number): number => 1 - (within - pooled(lag)) / total;

  let [lag, even, pair] = [0, 1, 1 + correlation(1)];
  let [least, sum] = [Infinity, 0];
  while (pair > 0 && lag < shortest - 5) {
    least = Math.min(least, pair);
    sum += least;
    lag += 2;
    if (lag > MOST_LAGS) continue;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  const time = 2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0);
  return 1 / Math.max(time, 1 / Math.log10(series.length));
}
