// The gamma function in logs, and the saddle-point forms of Loader (2000), "Fast and accurate
// computation of binomial probabilities", which stay accurate when the arguments are huge.
import { LOG_ROOT_TWO_PI } from "./logs.js";
import { polynomial } from "./polynomial.js";

/** Stirling's series in 1/x², exact to rounding from `STIRLING_FROM` on. */
const STIRLING = [1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12];
const STIRLING_FROM = 10;

function stirling(x: number): number {
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI;
}

/** log Γ(x) less Stirling's approximation to it. */
function stirlingError(x: number): number {
  return x < STIRLING_FROM ? logGamma(x) - stirling(x) : polynomial(STIRLING, 1 / (x * x)) / x;
}

/** log |Γ(x)|, which is ∞ at 0 and the negative integers. */
export function logGamma(x: number): number {
  if (x === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x < 0) {
    const sine = Math.abs(Math.sin(Math.PI * (x - Math.round(x))));
    return Math.log(Math.PI / sine) - logGamma(1 - x);
  }
  if (Math.abs(x - 1) < 0.05) return logGammaRatio(1, x - 1);
  if (Math.abs(x - 2) < 0.05) return logGammaRatio(2, x - 2);
  if (Number.isNaN(x)) return x;
  let product = 1;
  let shifted = x;
  while (shifted < STIRLING_FROM) product *= shifted++;
  return stirling(shifted) + stirlingError(shifted) - Math.log(product);
}

/** log(Γ(x + step) / Γ(x)), with a small relative error however small the step. */
export function logGammaRatio(x: number, step: number): number {
  if (step === 0) return 0;
  let sum = 0;
  for (; x < STIRLING_FROM; x++) sum -= Math.log1p(step / x);
  const growth = Math.log1p(step / x);
  for (let k = 0; k < STIRLING.length; k++) {
    const power = 1 - 2 * (STIRLING.length - k);
    sum += STIRLING[k] * x ** power * Math.expm1(power * growth);
  }
  return sum + ((x - 0.5) * growth - step) + step * Math.log(x + step);
}

/** count · log(count/mean) + mean − count, without cancellation when the two are close. */
export function deviance(count: number, mean: number): number {
  const v = (count - mean) / (count + mean);
  if (!(Math.abs(v) < 0.1)) {
    const ratio = count / mean;
    const inRange = ratio > 1e-300 && ratio < 1e300;
    return count * (inRange ? Math.log(ratio) : Math.log(count) - Math.log(mean)) + mean - count;
  }
  let series = 0;
  for (let odd = 17; odd > 1; odd -= 2) series = (series + 1 / odd) * v * v;
  return v * (count - mean + 2 * count * series);
}

/** x ↦ log(xᵃ e⁻ˣ / Γ(a)), for finite x ≥ 0. */
export function gammaKernel(a: number): (x: number) => number {
  const peak = 0.5 * Math.log(a) - LOG_ROOT_TWO_PI - stirlingError(a);
  return (x) => peak - deviance(a, x);
}

/** (x, y) ↦ log(xᵃ yᵇ / B(a, b)), where y = 1 − x. */
export function betaKernel(a: number, b: number): (x: number, y: number) => number {
  const n = a + b;
  const errors = stirlingError(n) - stirlingError(a) - stirlingError(b);
  const peak = 0.5 * (Math.log(a) + Math.log(b / n)) - LOG_ROOT_TWO_PI + errors;
  // A product with n that is subnormal has lost digits, or is 0.
  const part = (shape: number, x: number): number =>
    n * x < 1e-300 ? shape * (Math.log(shape / n) - Math.log(x) - 1) : deviance(shape, n * x);
  return (x, y) => peak - part(a, x) - part(b, y);
}
