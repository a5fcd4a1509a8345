/** From here on, the asymptotic series are good to double precision. */
const LARGE = 20;

/** The slope of log Γ, for x > 0. */
export function digamma(x: number): number {
  if (x < LARGE) return digamma(x + 1) - 1 / x;
  const r = 1 / (x * x);
  const series = 1 / 12 - r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r / 132)));
  return Math.log(x) - 0.5 / x - r * series;
}

/** The slope of the digamma function, for x > 0. */
export function trigamma(x: number): number {
  const r = 1 / (x * x);
  if (x < LARGE) return trigamma(x + 1) + r;
  const series = 1 / 6 - r * (1 / 30 - r * (1 / 42 - r * (1 / 30 - (r * 5) / 66)));
  return (1 + 0.5 / x + r * series) / x;
}
