export const LOG_HALF = -Math.LN2;
export const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** log(1 − exp(x)) for x ≤ 0 (Mächler 2012). Rounding that leaves x just above 0 counts as 0. */
export function logComplement(x: number): number {
  if (x >= 0) return -Infinity;
  return x > LOG_HALF ? Math.log(-Math.expm1(x)) : Math.log1p(-Math.exp(x));
}

/** log(exp(a) + exp(b)). */
export function logAdd(a: number, b: number): number {
  const peak = Math.max(a, b);
  return Math.abs(peak) === Infinity ? peak : peak + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** log(exp(a) − exp(b)) for a ≥ b. */
export function logSubtract(a: number, b: number): number {
  return b === -Infinity ? a : a + logComplement(b - a);
}
