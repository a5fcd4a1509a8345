import { logGamma, logNormalCdf, type Rng } from "@is/core";

/** Soft values (log-likelihood ratios, up to a factor) received when zeros are sent. */
export interface SoftChannel {
  fill(rng: Rng, out: Float64Array): void;
  /** Log chance that d soft values have a negative sum: a codeword at distance d wins. */
  logPairwise(d: number): number;
  /** Draws the first d values, exactly, given that their sum is negative. */
  fillNegative(rng: Rng, out: Float64Array, d: number): void;
}

const exponential = (rng: Rng): number => -Math.log(rng.uniform());

function gamma(rng: Rng, shape: number): number {
  let sum = 0;
  for (let i = 0; i < shape; i++) sum += exponential(rng);
  return sum;
}

/** The excess of a standard normal over `edge` >= 0, by Robert's (1995) rejection. */
function normalExcess(rng: Rng, edge: number): number {
  const rate = (edge + Math.hypot(edge, 2)) / 2;
  for (;;) {
    const excess = exponential(rng) / rate;
    if (2 * exponential(rng) >= (edge + excess - rate) ** 2) return excess;
  }
}

export function gaussianChannel(amplitude: number): SoftChannel {
  return {
    fill: (rng, out) => rng.fillNormal(out, amplitude, 1),
    logPairwise: (d) => logNormalCdf(-amplitude * Math.sqrt(d)),
    fillNegative(rng, out, d) {
      let sum = 0;
      for (let i = 0; i < d; i++) sum += out[i] = rng.normal();
      // Deviations from the mean are independent of it, so only the mean is replaced.
      const shift = sum / d + normalExcess(rng, amplitude * Math.sqrt(d)) / Math.sqrt(d);
      for (let i = 0; i < d; i++) out[i] -= shift;
    },
  };
}

/**
 * A known, independent fade h on each bit. The soft value h(ah + noise) has the generating
 * function 1 / (1 - at - t²/2), so it is `up` × Exp - `down` × Exp. A sum of d is negative when
 * a Beta(d, d) share is below p: when at least d of 2d - 1 uniforms are.
 */
export function rayleighChannel(amplitude: number): SoftChannel {
  const up = (amplitude + Math.hypot(amplitude, Math.SQRT2)) / 2;
  const down = 0.5 / up;
  const odds = down / up;
  const p = down / (up + down);
  const nextTerm = (d: number, j: number): number => (odds * (2 * d - 1 - j)) / (j + 1);
  /** The binomial tail from d, in units of its first term. */
  function tail(d: number): number {
    let sum = 0;
    for (let j = d, term = 1; j < 2 * d; term *= nextTerm(d, j++)) sum += term;
    return sum;
  }
  /** Adds `total` to the first d values, in uniformly random shares. */
  function spread(rng: Rng, out: Float64Array, d: number, total: number): void {
    let left = total;
    for (let i = 0; i < d; i++) {
      const rest = i === d - 1 ? 0 : left * rng.uniform() ** (1 / (d - 1 - i));
      out[i] += left - rest;
      left = rest;
    }
  }
  return {
    fill(rng, out) {
      for (let i = 0; i < out.length; i++) out[i] = up * exponential(rng) - down * exponential(rng);
    },
    logPairwise: (d) =>
      logGamma(2 * d) -
      logGamma(d + 1) -
      logGamma(d) +
      d * Math.log(p) +
      (d - 1) * Math.log1p(-p) +
      Math.log(tail(d)),
    fillNegative(rng, out, d) {
      let below = d;
      let left = rng.uniform() * tail(d);
      for (let term = 1; below < 2 * d - 1 && left > term; term *= nextTerm(d, below++))
        left -= term;
      const lower = gamma(rng, d);
      const share = (p * lower) / (lower + gamma(rng, below - d + 1));
      const total = gamma(rng, 2 * d);
      out.fill(0, 0, d);
      spread(rng, out, d, up * share * total);
      spread(rng, out, d, -down * (1 - share) * total);
    },
  };
}
