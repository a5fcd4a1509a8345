import { dot, logSumExp, selectLargest } from "@is/math";
import type { Tail } from "../tally/tail.js";

/** A generalised Pareto distribution fitted to exceedances. */
export interface ParetoFit {
  /** k, drawn a little toward ½. */
  readonly shape: number;
  readonly scale: number;
}

const FEWEST_EXCEEDANCES = 5;
/** A true k this large is over 3 standard errors above ½, even in a fit to this few values. */
const HUGE_SHAPE = 2.5;
const FEWEST_CONFIRMING = 30;

/** Logs that differ by less than this are equal but for rounding. */
const TIED = 1e-9;

/** How many of `count` draws make the tail (Vehtari et al. 2024, JMLR 25(72)). */
export function tailLength(count: number, relativeEfficiency = 1): number {
  return Math.ceil(Math.min(count / 5, 3 * Math.sqrt(count / relativeEfficiency)));
}

/** The mean of log(1 − θx). Multiplying a few factors at a time saves most of the logs. */
function meanLog(theta: number, exceedances: Float64Array): number {
  const count = exceedances.length;
  let sum = 0;
  if (Math.abs(theta * exceedances[count - 1]) < 1e-3) {
    for (let i = 0; i < count; i++) sum += Math.log1p(-theta * exceedances[i]);
    return sum / count;
  }
  let product = 1;
  for (let i = 0; i < count; i++) {
    product *= 1 - theta * exceedances[i];
    if (product > 1e-100 && product < 1e20) continue;
    sum += Math.log(product);
    product = 1;
  }
  return (sum + Math.log(product)) / count;
}

/**
 * The posterior-mean fit of Zhang and Stephens (2009), Technometrics 51(3), to ascending
 * exceedances, with the shape shrunk as in Vehtari et al. Null when ties leave no tail to fit.
 */
export function fitPareto(exceedances: Float64Array): ParetoFit | null {
  const count = exceedances.length;
  const quartile = exceedances[Math.floor(count / 4 + 0.5) - 1];
  if (count < FEWEST_EXCEEDANCES || !(quartile > 0)) return null;
  const points = 30 + Math.floor(Math.sqrt(count));
  const thetas = Float64Array.from(
    { length: points },
    (_, j) => 1 / exceedances[count - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile),
  );
  const logLikelihoods = thetas.map((theta) => {
    const k = meanLog(theta, exceedances);
    return theta === 0 ? -Infinity : count * (Math.log(-theta / k) - k - 1);
  });
  const logTotal = logSumExp(logLikelihoods);
  const weights = logLikelihoods.map((log) => Math.exp(log - logTotal));
  const theta = dot(weights, thetas);
  const k = meanLog(theta, exceedances);
  return Number.isFinite(k) ? { shape: (count * k + 5) / (count + 10), scale: -k / theta } : null;
}

/** The `count` largest logs of a tail, ascending. */
export function largestOf(tail: Tail, count: number): Float64Array {
  const copy = tail.slice();
  if (count < copy.length) selectLargest(copy, copy.length, count);
  return copy.subarray(0, count).sort();
}

const shapes = new WeakMap<Tail, number | null>();

/** The Pareto k of a tail taken from `count` values, or null if it is too short or tied. */
export function tailShape(tail: Tail, count: number): number | null {
  if (!shapes.has(tail)) shapes.set(tail, fitShape(largestOf(tail, tailLength(count) + 1)));
  return shapes.get(tail) ?? null;
}

/**
 * The same, for judging a tail. A cluster of nearly equal values at the cut gives a huge k whatever
 * lies beyond it, so a huge k is fitted again to the top third, where a true one shows just as well.
 */
export function confirmedShape(tail: Tail, count: number): number | null {
  const shape = tailShape(tail, count);
  const length = Math.floor(tailLength(count) / 3);
  if (shape === null || shape < HUGE_SHAPE || length < FEWEST_CONFIRMING) return shape;
  return fitShape(largestOf(tail, length + 1)) ?? shape;
}

function fitShape(logs: Float64Array): number | null {
  const top = logs[logs.length - 1];
  if (!(logs[Math.floor(logs.length / 4 + 0.25)] - logs[0] > TIED)) return null;
  const cutoff = Math.exp(logs[0] - top);
  // A tail that spans more than doubles can hold is still a tail, and a very heavy one.
  const exceedances = logs.subarray(1).map((log) => Math.max(Math.exp(log - top) - cutoff, 1e-200));
  return fitPareto(exceedances)?.shape ?? null;
}
