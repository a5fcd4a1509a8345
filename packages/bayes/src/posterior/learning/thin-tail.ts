import { normalised } from "@is/math";
import type { PosteriorPool } from "./pool.js";
import { studentMixture, type Student } from "./proposal.js";
import type { TailEvent } from "./tails.js";
import { logDensityOf } from "./target.js";

/** The posterior mass of a coordinate's tail. */
const TAIL = 0.02;
/** How far a tail's mean log weight must lie above the whole posterior's, beyond its noise. */
const LEAST_EXCESS = 0.1;
const ERRORS = 2;
const FEWEST_POINTS = 10;

/**
 * The tail of a coordinate that the body serves worst, if any is served badly. In a non-centred
 * hierarchy a large scale pins the effects to a thin, curved ridge. That holds too little mass to
 * sway the fit, but its rare, heavy draws decide the error of a standard deviation.
 */
export function thinTail(pool: PosteriorPool, body: readonly Student[]): TailEvent | undefined {
  const { weights } = normalised(pool.logWeights(pool.logTarget));
  const logBody = logDensityOf(studentMixture(body), pool.points);
  const logRatios = pool.logTarget.map((log, i) => log - logBody[i]);
  const live = Uint32Array.from(weights.keys()).filter((i) => weights[i] > 0);
  const usual = live.reduce((sum, i) => sum + weights[i] * logRatios[i], 0);

  /** The excess that the tail at the head of `order` surely has, and the point that ends it. */
  function judged(order: Uint32Array): { excess: number; last: number } {
    let [count, mass] = [0, 0];
    while (count < order.length && mass + weights[order[count]] < TAIL)
      mass += weights[order[count++]];
    if (count < FEWEST_POINTS) return { excess: -Infinity, last: 0 };
    const tail = order.subarray(0, count);
    const mean = tail.reduce((sum, i) => sum + weights[i] * logRatios[i], 0) / mass;
    const squares = tail.reduce((sum, i) => sum + (weights[i] * (logRatios[i] - mean)) ** 2, 0);
    return { excess: mean - usual - (ERRORS * Math.sqrt(squares)) / mass, last: tail[count - 1] };
  }

  const tails = pool.points.flatMap((column, j) => {
    const rising = live.toSorted((a, b) => column[a] - column[b]);
    return [rising, rising.toReversed()].map((order, end) => {
      const { excess, last } = judged(order);
      return { excess, j, sign: end === 0 ? 1 : -1, edge: column[last] };
    });
  });
  const { excess, j, sign, edge } = tails.reduce((a, b) => (b.excess > a.excess ? b : a));
  if (!(excess > LEAST_EXCESS)) return undefined;
  return { margin: (free, out) => out.set(free[j].map((x) => sign * (x - edge))) };
}
