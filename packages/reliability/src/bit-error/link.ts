import type { Rng } from "@is/core";
import { bitsApart } from "./bits.js";
import type { Vector } from "./modulation.js";
import { pick } from "./pick.js";
import type { Receiver } from "./receiver.js";
import { bandsOf } from "./tilt.js";

/** One point of an error-rate curve. */
export interface Link {
  /** Rough nanoseconds a transmission. */
  readonly cost: number;
  /** Simulates transmissions: each one's log weight, and its share of information bits in error. */
  sample(rng: Rng, logWeights: Float64Array, errors: Float64Array): void;
}

/** log of the mean, over the sides, of exp(side · (x, y)). */
function logMeanExp(sides: readonly Vector[], x: number, y: number): number {
  let top = -Infinity;
  for (const side of sides) top = Math.max(top, side[0] * x + side[1] * y);
  if (sides.length === 1) return top;
  let sum = 0;
  for (const side of sides) sum += Math.exp(side[0] * x + side[1] * y - top);
  return top + Math.log(sum / sides.length);
}

/**
 * Sends a random symbol, disturbs it, decides and counts the wrong bits. The disturbance comes from
 * an equal mixture of tilts, one towards each side of the symbol's decision region.
 */
export function uncodedLink(receiver: Receiver, { plain }: { plain: boolean }): Link {
  const { constellation, echoes, sd, isFaded } = receiver;
  const { bits, points, sides, decide } = constellation;
  const bands = bandsOf(receiver, plain);
  let total = 0;
  const shares = Float64Array.from(bands, ({ share }) => (total += share));
  const [ux, uy] = sides[0][0];

  function sample(rng: Rng, logWeights: Float64Array, errors: Float64Array): void {
    for (let i = 0; i < errors.length; i++) {
      const band = bands[bands.length > 1 ? pick(shares, rng.uniform()) : 0];
      const { theta, cumulant, symbols } = band.tilt;
      const spread = isFaded
        ? sd / Math.sqrt(band.low - Math.log1p(-band.reach * rng.uniform()))
        : sd;
      const shift = theta * spread * spread;
      let x = shift * ux + spread * rng.normal();
      let y = shift * uy + spread * rng.normal();
      for (let k = 0; k < echoes.length; k++) {
        const other = points[pick(symbols[k], rng.uniform())];
        x += echoes[k] * other[0];
        y += echoes[k] * other[1];
      }

      // Turning the disturbance from the first side to the chosen one maps symbols to symbols.
      const sent = Math.floor(rng.uniform() * points.length);
      const own = sides[sent];
      const side = own[own.length > 1 ? Math.floor(rng.uniform() * own.length) : 0];
      const cos = side[0] * ux + side[1] * uy;
      const sin = side[1] * ux - side[0] * uy;
      const dx = cos * x - sin * y;
      const dy = sin * x + cos * y;

      errors[i] = bitsApart(sent, decide(points[sent][0] + dx, points[sent][1] + dy)) / bits;
      logWeights[i] =
        theta === 0
          ? band.logWeight
          : band.logWeight +
            cumulant +
            (theta * shift) / 2 -
            logMeanExp(own, theta * dx, theta * dy);
    }
  }

  return { cost: (isFaded ? 140 : 80) + 10 * bits * echoes.length, sample };
}
