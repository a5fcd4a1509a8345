import { middleDouble } from "./doubles.js";

/** A continuous distribution, as far as inverting it needs. */
export interface Invertible {
  readonly support: readonly [number, number];
  logPdf(x: number): number;
  /** The log of P(X > x) if `upper`, and otherwise of P(X ≤ x). */
  logTail(x: number, upper: boolean): number;
}

/** After this many steps only bisection is used, which must end. */
const NEWTON_STEPS = 40;

/**
 * The x whose tail has log probability `logP`: Newton's method inside a bracket, with bisection
 * whenever a step leaves the bracket or fails to shrink. On a positive support the steps are in
 * log x, where a power law is a straight line. Unlike `Bracket`, it bisects the doubles by rank, since
 * a quantile may lie at any scale of an infinite support.
 */
export function invertTail(of: Invertible, logP: number, upper: boolean, guess: number): number {
  let [low, high] = of.support;
  const positive = low >= 0;
  let x = guess > low && guess < high ? guess : middleDouble(low, high);
  let lastStep = Infinity;
  for (let count = 0; ; count++) {
    const logTail = of.logTail(x, upper);
    if (Number.isNaN(logTail)) throw new RangeError(`The tail probability at ${x} is NaN.`);
    const shortfall = upper ? logTail - logP : logP - logTail;
    if (shortfall > 0) low = x;
    else high = x;
    // Far out, the two logs are too large for their difference to give the slope.
    const usable = count < NEWTON_STEPS && logTail > -1e13;
    const logRun = logTail - of.logPdf(x) - (positive ? Math.log(x) : 0);
    const step = usable ? shortfall * Math.exp(logRun) : NaN;
    const next = positive ? x * Math.exp(step) : x + step;
    const bracketed = next >= low && next <= high;
    const small = Math.abs(next - x) <= 1e-11 * Math.abs(x);
    if (bracketed && small && Math.abs(shortfall) < 1e-6) return next;
    if (next > low && next < high && Math.abs(step) < 0.7 * lastStep) {
      x = next;
      lastStep = Math.abs(step);
    } else {
      x = middleDouble(low, high);
      lastStep = Infinity;
      if (x === low) return low === of.support[0] ? low : high;
    }
  }
}
