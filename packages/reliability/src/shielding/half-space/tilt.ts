import { decayRate } from "../decay.js";

/** The exponential transform: the density of a flight that advances by x is multiplied by exp(bx). */
export interface Tilt {
  readonly b: number;
  /** atanh(b)/b, the mean of exp(bx) over one flight. It is 1/c_b in Hesterberg's (3.17). */
  readonly normalizer: number;
  /** What a collision multiplies the weight by: (1 − absorption) × normalizer. 1 at the root. */
  readonly collisionFactor: number;
}

/** The longest mean flight allowed, as a multiple of the depth. */
const LONGEST_FLIGHT = 100;

/**
 * The root of (3.21), at which a path's weight depends only on where it ends. As absorption nears
 * 1 so does the root, and nearly every flight would overshoot the whole shield with no weight.
 * The tilt is then held back, and collisions pay the difference.
 */
export function chooseTilt(absorption: number, depth: number): Tilt {
  const most = 1 - 1 / (LONGEST_FLIGHT * (depth + 2));
  const normalizer = Math.atanh(most) / most;
  const collisionFactor = (1 - absorption) * normalizer;
  if (collisionFactor < 1) return { b: most, normalizer, collisionFactor };
  return { b: decayRate(absorption, most), normalizer: 1 / (1 - absorption), collisionFactor: 1 };
}

/**
 * The depth past which a tilted path's mean exit weight no longer changes. In the Wiener–Hopf
 * solution, P(exit) exp(by) is a constant plus terms that fade as exp(−(1 − b)y) or faster, and
 * exp(−40) is below rounding. So a path is never followed deeper, which bounds its cost.
 */
export function horizonOf({ b }: Tilt): number {
  return 40 / (1 - b);
}

/** Roughly the mean number of flights in a tilted path, by Wald's identity or by diffusion. */
export function flightsPerPath(tilt: Tilt, depth: number): number {
  const { b, normalizer } = tilt;
  const horizon = horizonOf(tilt);
  const drift = b < 0.01 ? (2 * b) / 3 : (1 / ((1 - b * b) * normalizer) - 1) / b;
  const distance = Math.min(depth, horizon) + 1;
  const acrossInJumps = b > 0.5 ? 1 + Math.log1p(distance) : 1;
  return acrossInJumps + distance * Math.min(1 / drift, 3 * horizon);
}
