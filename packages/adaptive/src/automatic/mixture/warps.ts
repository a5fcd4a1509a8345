import { clamp, normalCdf, normalQuantile, type Points, type Vector } from "@is/math";
import type { Members, Shared } from "../../population/mixture.js";
import { alikeCoordinates } from "./groups.js";
import { SETTINGS } from "../settings.js";

const KNOTS = 129;
/** The knots reach this many standard deviations either side of the mean, and past every point. */
const REACH = 6;
/** The least rise of the score between knots, which keeps the map invertible. */
const MIN_RISE = 1e-6;

/** A density for some coordinates: that of x, if a piecewise linear score z(x) is standard normal. */
interface Warp {
  readonly coordinates: readonly number[];
  /** The first knot, and the distance between knots. */
  readonly start: number;
  readonly spacing: number;
  /** The rising score at each knot. The end pieces go on for ever. */
  readonly scores: Vector;
}

/**
 * A product of freely shaped densities. Given that a sum of independent inputs is large, the inputs
 * are still nearly independent, but skewed or two-humped in a way that no few normals can fit.
 */
export interface Warped extends Shared {
  /** Each coordinate is in exactly one. */
  readonly warps: readonly Warp[];
}

/** The normal score of a knot with these masses either side, read from the smaller. */
function scoreOf(below: number, above: number, previous: number): number {
  const tail = normalQuantile(Math.max(1e-300, Math.min(below, above)));
  return Math.max(below < above ? tail : -tail, previous + MIN_RISE);
}

/** A kernel estimate from the pooled coordinates, drawn in so that it keeps their variance. */
function fitWarp({ points, weights, size }: Members, coordinates: readonly number[]): Warp {
  const columns = coordinates.map((j) => points[j]);
  let [mean, square, low, high] = [0, 0, Infinity, -Infinity];
  for (const column of columns)
    for (let i = 0; i < column.length; i++) {
      mean += (weights[i] * column[i]) / columns.length;
      square += (weights[i] * column[i] * column[i]) / columns.length;
      if (weights[i] * size < 1e-6) continue;
      low = Math.min(low, column[i]);
      high = Math.max(high, column[i]);
    }
  const count = size * columns.length;
  const variance = (count * Math.max(0, square - mean * mean) + 2) / (count + 2);
  const broad = Math.sqrt(Math.max(1, variance));
  const start = Math.min(mean - REACH * broad, low - 1);
  const spacing = (Math.max(mean + REACH * broad, high + 1) - start) / (KNOTS - 1);
  // Silverman's rule of thumb.
  const bandwidth = Math.max(0.7 * spacing, 1.06 * Math.sqrt(variance) * count ** -0.2);
  const shrink = 1 / Math.sqrt(1 + bandwidth ** 2 / variance);

  const masses = new Float64Array(KNOTS);
  for (const column of columns)
    for (let i = 0; i < column.length; i++) {
      const place = (mean + shrink * (column[i] - mean) - start) / spacing;
      masses[clamp(Math.round(place), 0, KNOTS - 1)] += weights[i] / columns.length;
    }
  const kernel = Float64Array.from({ length: 2 * KNOTS + 1 }, (_, k) =>
    normalCdf(((k - KNOTS) * spacing) / (shrink * bandwidth)),
  );
  // A normal that is no narrower than the inputs' own fills the gaps and the tails.
  const filler = Math.min(0.5, 3 / count + 0.02 / points.length);
  const scores: number[] = [];
  for (let k = 0; k < KNOTS; k++) {
    const standardised = (start + k * spacing - mean) / broad;
    let [below, above] = [filler * normalCdf(standardised), filler * normalCdf(-standardised)];
    for (let bin = 0; bin < KNOTS; bin++) {
      below += (1 - filler) * masses[bin] * kernel[KNOTS + k - bin];
      above += (1 - filler) * masses[bin] * kernel[KNOTS - k + bin];
    }
    scores.push(scoreOf(below, above, scores.at(-1) ?? -Infinity));
  }
  return { coordinates, start, spacing, scores };
}

export const fitWarps = (members: Members): Warp[] =>
  alikeCoordinates(members).map((group) => fitWarp(members, group));

/** A wider copy. The more coordinates there are, the less each may change. */
export function warpedTwin({ share, warps }: Warped, dimension: number): Warped {
  const widening = 1 + 1 / Math.sqrt(2 * dimension);
  const wider = warps.map((warp) => ({ ...warp, scores: warp.scores.map((z) => z / widening) }));
  return { share, warps: wider };
}

/** A copy in which about one coordinate a draw falls anywhere in its range, even between humps. */
export function bridged(warps: readonly Warp[], dimension: number): Warp[] {
  const part = 1 / dimension;
  return warps.map((warp) => {
    const first = warp.scores.findIndex((z) => z > -SETTINGS.product.bridgeReach) - 1;
    const last = warp.scores.findLastIndex((z) => z < SETTINGS.product.bridgeReach) + 1;
    let previous = -Infinity;
    const scores = warp.scores.map((z, k) => {
      const even = clamp((k - first) / Math.max(1, last - first), 0, 1);
      const below = (1 - part) * normalCdf(z) + part * even;
      const above = (1 - part) * normalCdf(-z) + part * (1 - even);
      return (previous = scoreOf(below, above, previous));
    });
    return { ...warp, scores };
  });
}

/** out = log(share × component / standard normal) at each point. */
export function warpedLogRatioInto(
  { share, warps }: Warped,
  points: Points,
  out: Float64Array,
): void {
  out.fill(Math.log(share));
  const logSlopes = new Float64Array(KNOTS - 1);
  for (const { coordinates, start, spacing, scores } of warps) {
    for (let k = 0; k < KNOTS - 1; k++)
      logSlopes[k] = Math.log((scores[k + 1] - scores[k]) / spacing);
    for (const j of coordinates) {
      const column = points[j];
      for (let i = 0; i < out.length; i++) {
        const x = column[i];
        const place = (x - start) / spacing;
        const k = place > 0 ? (place < KNOTS - 2 ? place | 0 : KNOTS - 2) : 0;
        const z = scores[k] + (place - k) * (scores[k + 1] - scores[k]);
        out[i] += 0.5 * (x * x - z * z) + logSlopes[k];
      }
    }
  }
}

/**
 * Turns rows `from` to `to` of `points` from standard normals into draws of the component. The
 * first coordinates take their scores from the further normals in `leading`.
 */
export function placeWarped(
  { warps }: Warped,
  leading: Points,
  points: Points,
  [from, to]: readonly [number, number],
): void {
  for (const { coordinates, start, spacing, scores } of warps)
    for (const j of coordinates) {
      const column = points[j];
      const source = j < leading.length ? leading[j] : column;
      for (let i = from; i < to; i++) {
        const z = source[i];
        let k = 0;
        for (let step = (KNOTS - 1) >> 1; step > 0; step >>= 1)
          k += step * Number(scores[k + step] <= z);
        column[i] = start + spacing * (k + (z - scores[k]) / (scores[k + 1] - scores[k]));
      }
    }
}
