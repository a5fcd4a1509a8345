import { findRoot } from "@is/math";
import type { Receiver } from "./receiver.js";

/** An exponential tilt of interference plus noise, along the first side of the first symbol. */
export interface Tilt {
  readonly theta: number;
  /** The interference's cumulant function at theta. */
  readonly cumulant: number;
  /** The tilted interference's mean along that direction. */
  readonly mean: number;
  /** For each echo, the cumulative probabilities of its symbol. */
  readonly symbols: readonly Float64Array[];
}

/** A range of the fade's power, sampled with one tilt. */
export interface Band {
  readonly low: number;
  /** The probability of this band, given that the power is at least `low`. */
  readonly reach: number;
  readonly share: number;
  /** The log of the band's true probability over its share. */
  readonly logWeight: number;
  readonly tilt: Tilt;
}

/** The last band starts once all stronger fades hold less than this share of the bound. */
const NEGLIGIBLE = 1e-3;

function tiltBy({ constellation: { points, sides }, echoes }: Receiver, theta: number): Tilt {
  const [ux, uy] = sides[0][0];
  const along = points.map(([x, y]) => ux * x + uy * y);
  const peak = Math.max(...along);
  let cumulant = 0;
  let mean = 0;
  const symbols = echoes.map((echo) => {
    const top = theta * Math.abs(echo) * peak;
    const cumulative = new Float64Array(along.length);
    let total = 0;
    let moment = 0;
    for (let s = 0; s < along.length; s++) {
      const mass = Math.exp(theta * echo * along[s] - top);
      moment += mass * echo * along[s];
      cumulative[s] = total += mass;
    }
    cumulant += top + Math.log(total / along.length);
    mean += moment / total;
    for (let s = 0; s < along.length; s++) cumulative[s] /= total;
    return cumulative;
  });
  return { theta, cumulant, mean, symbols };
}

/** The tilt that puts the mean disturbance on the boundary, and the log of its Chernoff bound. */
function saddlepoint(receiver: Receiver, variance: number): { tilt: Tilt; logBound: number } {
  const { distance } = receiver.constellation;
  const excess = (theta: number) => tiltBy(receiver, theta).mean + theta * variance - distance;
  const { at } = findRoot(excess, [0, Infinity], { start: 1, relative: 1e-10 });
  const tilt = tiltBy(receiver, at);
  return { tilt, logBound: tilt.cumulant + at * ((at * variance) / 2 - distance) };
}

/**
 * Octaves of the fade's power, each drawn in proportion to its probability times the Chernoff
 * bound at its weakest. No error can then weigh more than the sum of those products, times the
 * number of sides.
 */
function fadeBands(receiver: Receiver): Band[] {
  const variance = receiver.sd ** 2;
  const found: { low: number; reach: number; bound: number; logBound: number; tilt: Tilt }[] = [];
  let total = 0;
  let low = 0;
  let high = Math.min(1, variance / receiver.constellation.distance ** 2) / 4;
  for (let isLast = false; !isLast; [low, high] = [high, 2 * high]) {
    const { tilt, logBound } =
      low === 0
        ? { tilt: tiltBy(receiver, 0), logBound: 0 }
        : saddlepoint(receiver, variance / low);
    const beyond = Math.exp(logBound - low);
    isLast = beyond < NEGLIGIBLE * total;
    const reach = isLast ? 1 : -Math.expm1(low - high);
    found.push({ low, reach, bound: beyond * reach, logBound, tilt });
    total += beyond * reach;
  }
  return found.map(({ bound, logBound, ...band }) => ({
    ...band,
    share: bound / total,
    logWeight: Math.log(total) - logBound,
  }));
}

/** How to draw a link's fades, interference and noise. */
export function bandsOf(receiver: Receiver, plain: boolean): Band[] {
  if (receiver.isFaded && !plain) return fadeBands(receiver);
  const tilt = plain ? tiltBy(receiver, 0) : saddlepoint(receiver, receiver.sd ** 2).tilt;
  return [{ low: 0, reach: 1, share: 1, logWeight: 0, tilt }];
}
