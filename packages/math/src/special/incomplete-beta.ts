import { continuedFraction } from "./continued-fraction.js";
import { betaKernel, logGammaRatio } from "./gamma.js";
import { logComplement } from "./logs.js";

/** log Iₓ(a, b) for a tiny a, right also in its difference from 0. */
function powerSeries(a: number, b: number, x: number): number {
  let sum = 0;
  for (let n = 1, term = 1; Math.abs(term) > 1e-17; n++) {
    term *= ((n - b) * x) / n;
    sum += term / (a + n);
  }
  return a * Math.log(x) + logGammaRatio(b, a) - logGammaRatio(1, a) + Math.log1p(a * sum);
}

/**
 * The log of xᵃ yᵇ / (B(a, b) Iₓ(a, b)), by the fraction of DiDonato and Morris (1992).
 * It reads x and y apart, so it loses nothing when x is close to 1.
 */
function logFraction(a: number, b: number, x: number, y: number): number {
  const gap = a * y - b * x + 1;
  const fraction = continuedFraction(
    (n) => {
      const width = a + (2 * n - 1);
      return ((a + (n - 1)) / width) * (((a + b + (n - 1)) * x) / width) * n * (b - n) * x;
    },
    (n) => {
      const first = n === 0 ? 0 : n + (n * (b - n) * x) / (a + (2 * n - 1));
      return first + ((a + n) / (a + 2 * n + 1)) * (gap + n * (1 + y));
    },
  );
  return Math.log(fraction);
}

/** The log of either tail of Beta(a, b) at x. The caller gives y = 1 − x too, to keep its digits. */
export function betaTail(a: number, b: number): (x: number, y: number, upper: boolean) => number {
  const kernel = betaKernel(a, b);
  return (x, y, upper) => {
    if (Number.isNaN(x)) return x;
    if (x <= 0 || y <= 0) return x <= 0 === upper ? 0 : -Infinity;
    const above = (b + 1) * x > (a + 1) * y;
    let direct: number;
    if (above) direct = b < 0.01 ? powerSeries(b, a, y) : kernel(x, y) - logFraction(b, a, y, x);
    else direct = a < 0.01 ? powerSeries(a, b, x) : kernel(x, y) - logFraction(a, b, x, y);
    return above === upper ? direct : logComplement(direct);
  };
}
