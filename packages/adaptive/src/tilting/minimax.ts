import { InputError, logNormalCdf, mixture, within, type Proposal } from "@is/core";
import { Bracket } from "@is/math";
import { requireTilt } from "./family.js";
import type { ExponentialFamily } from "./tilt.js";

const MAX_STEPS = 300;
/** How near the level the tilted mean must come, in its own standard deviations. */
const TOLERANCE = 1e-10;

/**
 * The θ that minimises the largest weight beyond `level`. It puts the statistic's mean at the
 * level: Hesterberg (1988), (6.70).
 */
export function minimaxTilt(family: ExponentialFamily, level: number): number {
  const { domain, range } = family;
  if (!(level > range[0] && level < range[1]))
    throw new InputError(
      `The level must lie strictly between ${range[0]} and ${range[1]}, the ends of the statistic's range; got ${level}.`,
      ["level"],
    );
  const side = Math.sign(level - family.mean(0));
  if (side === 0) return 0;
  const limit = Math.abs(domain[side > 0 ? 1 : 0]);
  if (limit === 0) requireTilt(domain, side, "this statistic");

  // Newton's method on |θ|. It stays in a bracket, and grows slowly lest a skewed law overshoot.
  const bracket = new Bracket(0, limit);
  for (let step = 0, size = 0; step < MAX_STEPS; step++) {
    const gap = side * (level - family.mean(side * size));
    const variance = family.variance(side * size);
    const sd = Math.sqrt(variance);
    if (sd < Infinity && Math.abs(gap) <= TOLERANCE * sd) return side * size;
    bracket.narrow(size, -gap);
    const most = size > 0 ? 2 * size : 1 / Math.max(sd, Math.abs(gap));
    const next = bracket.next(Math.min(size + gap / variance, most) || 1 / Math.abs(level || 1));
    if (next === bracket.low || next === bracket.high) {
      if (bracket.high < limit) return side * size;
      break;
    }
    size = next;
  }
  throw new InputError(
    `No tilt moves the statistic's mean to ${level}. Give a nearer level, or use the automatic proposal (method: auto).`,
    ["level"],
  );
}

/**
 * The share of the target to mix with the minimax tilt, for the ratio estimate of the probability
 * beyond `level`: Hesterberg (1988), (6.75). A rough `probability` will do. Without one, Esscher's
 * approximation stands in for it.
 */
export function minimaxShare(
  family: ExponentialFamily,
  level: number,
  probability?: number,
): number {
  if (probability !== undefined && !(probability > 0 && probability < 1))
    throw new InputError(`The probability must be between 0 and 1; got ${probability}.`, [
      "probability",
    ]);
  const theta = minimaxTilt(family, level);
  if (theta === 0) return 1;
  const logBound = family.cumulant(theta) - theta * level;
  const t = Math.abs(theta) * Math.sqrt(family.variance(theta));
  const logP =
    probability === undefined ? logBound + (t * t) / 2 + logNormalCdf(-t) : Math.log(probability);
  return 1 / (1 + Math.max(0, 1 - 2 * Math.exp(logP)) * Math.exp(logBound - logP));
}

/** A mixture of tilts, whose weight depends on the statistic alone (6.57). θ = 0 is the target. */
export function mixtureOfTilts(
  family: ExponentialFamily,
  parts: readonly { readonly theta: number; readonly share: number }[],
): Proposal {
  return mixture(
    parts.map(({ theta, share }, k) => ({
      share,
      proposal: within([k], () => family.tilted(theta)),
    })),
  );
}
