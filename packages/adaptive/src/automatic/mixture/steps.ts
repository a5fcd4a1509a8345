import { normalCdf, normalQuantile, normalSurvival, type Points } from "@is/core";
import { addScaled, clamp, sumOf } from "@is/math";
import type { Members, Shared } from "../../population/mixture.js";
import { SETTINGS } from "../settings.js";

const { easing, leastGain, leastAdvantage, twinSlack } = SETTINGS.steps;

/** Cuts are tried on a grid with this many to a standard deviation, out to `REACH` either way. */
const RESOLUTION = 64;
const REACH = 7;

/** One coordinate's standard normal, reweighted to put probability `above` past `cut`. */
interface Step {
  readonly coordinate: number;
  readonly cut: number;
  readonly above: number;
}

/**
 * A product of stepped normals. It fits what no normal can: a count of inputs that pass thresholds,
 * as when k of n parts must fail, and a corner where many must pass at once.
 */
export interface Stepped extends Shared {
  /** Coordinates without a step are standard normal. */
  readonly steps: readonly Step[];
}

type Cut = Omit<Step, "coordinate">;

/** The step that changes nothing. */
const FLAT: Cut = { cut: 0, above: 0.5 };
const BINS = 2 * REACH * RESOLUTION + 2;
/** The upper edge of a bin. */
const edgeOf = (bin: number): number => bin / RESOLUTION - REACH;

function histogram(column: Float64Array, weights: Float64Array): Float64Array {
  const bins = new Float64Array(BINS);
  for (let i = 0; i < column.length; i++)
    bins[clamp(Math.ceil((column[i] + REACH) * RESOLUTION), 0, BINS - 1)] += weights[i];
  return bins;
}

const massAbove = (bins: Float64Array, cut: number): number =>
  sumOf(bins.subarray((cut + REACH) * RESOLUTION + 1));

/** The mean log ratio of a step to the standard normal, if `observed` of the mass is past its cut. */
function gainOf({ cut, above }: Cut, observed: number): number {
  return (
    observed * Math.log(above / normalSurvival(cut)) +
    (1 - observed) * Math.log((1 - above) / normalCdf(cut))
  );
}

let edgeTails: readonly [Float64Array, Float64Array] | undefined;

/** The standard normal's mass above and below the upper edge of each bin. */
function tailsAtEdges(): readonly [Float64Array, Float64Array] {
  const at = (tail: (z: number) => number): Float64Array =>
    Float64Array.from({ length: BINS }, (_, bin) => tail(edgeOf(bin)));
  return (edgeTails ??= [at(normalSurvival), at(normalCdf)]);
}

/** The likeliest step for a histogram of mass 1 that is worth `size` points. */
function bestCut(bins: Float64Array, size: number): Cut & { gain: number } {
  const [upper, lower] = tailsAtEdges();
  let best = { cut: FLAT.cut, above: FLAT.above, gain: 0 };
  let observed = 1;
  for (let bin = 0; bin < BINS - 1; bin++) {
    observed -= bins[bin];
    if (bins[bin] === 0 && bins[bin + 1] === 0) continue;
    // χ² bounds the gain from above, and costs no logarithm.
    const excess = observed - upper[bin];
    if (excess * excess <= best.gain * upper[bin] * lower[bin]) continue;
    const above = (observed * size + 0.5) / (size + 1);
    const gain =
      observed * Math.log(above / upper[bin]) + (1 - observed) * Math.log((1 - above) / lower[bin]);
    if (gain > best.gain) best = { cut: edgeOf(bin), above, gain };
  }
  return best;
}

/** How many standard errors better `step` fits than `rival`. One heavy point alone scores about 1. */
function advantage(step: Cut, rival: Cut, column: Float64Array, weights: Float64Array): number {
  const [ours, theirs] = [step, rival].map((each) => [gainOf(each, 0), gainOf(each, 1)]);
  const gainAt = (x: number): number => ours[Number(x > step.cut)] - theirs[Number(x > rival.cut)];
  let mean = 0;
  for (let i = 0; i < column.length; i++) mean += weights[i] * gainAt(column[i]);
  let variance = 0;
  for (let i = 0; i < column.length; i++)
    variance += (weights[i] * (gainAt(column[i]) - mean)) ** 2;
  return mean / Math.sqrt(variance);
}

/**
 * A cut fitted to `size` points lies just inside the last of them, and would leave a sliver of the
 * event with huge weights. So the favoured side is widened by the mass of a few more points.
 */
function eased({ cut, above }: Cut, size: number): Cut {
  const sign = above > normalSurvival(cut) ? 1 : -1;
  const [natural, favoured] = [normalSurvival(sign * cut), sign > 0 ? above : 1 - above];
  const wider = Math.min(natural * (1 + easing / (size * favoured)), (natural + favoured) / 2);
  return { cut: -sign * normalQuantile(wider), above };
}

/**
 * A step for each coordinate that needs one. Inputs are often alike, so all share the step that
 * fits them together, except where their own is clearly better.
 */
export function fitSteps({ points, weights, size }: Members): Step[] {
  const pooled = new Float64Array(BINS);
  const histograms = points.map((column) => histogram(column, weights));
  for (const bins of histograms) addScaled(pooled, bins, 1 / points.length);
  const common = bestCut(pooled, size * points.length);
  const shared = common.gain * size * points.length > leastGain;
  return histograms.flatMap((bins, coordinate): Step[] => {
    const own = bestCut(bins, size);
    const rival = shared ? common : FLAT;
    const better =
      (own.gain - gainOf(rival, massAbove(bins, rival.cut))) * size > leastGain &&
      advantage(own, rival, points[coordinate], weights) > leastAdvantage;
    if (better) return [{ coordinate, ...eased(own, size) }];
    return shared ? [{ coordinate, ...eased(common, size * points.length) }] : [];
  });
}

/** A gentler copy, which covers what lies just short of each cut. */
export function steppedTwin({ share, steps }: Stepped): Stepped {
  const gentler = steps.map(({ coordinate, cut, above }) => {
    const natural = normalSurvival(cut);
    const moved = cut - Math.sign(above - natural) * twinSlack;
    return { coordinate, cut: moved, above: above + (natural - above) / (steps.length + 2) };
  });
  return { share, steps: gentler };
}

/** out = log(share × component / standard normal) at each point. */
export function steppedLogRatioInto(
  { share, steps }: Stepped,
  points: Points,
  out: Float64Array,
): void {
  out.fill(Math.log(share));
  for (const { coordinate, cut, above } of steps) {
    const column = points[coordinate];
    const high = Math.log(above / normalSurvival(cut));
    const low = Math.log((1 - above) / normalCdf(cut));
    for (let i = 0; i < out.length; i++) out[i] += column[i] > cut ? high : low;
  }
}

/**
 * Turns rows `start` to `end` of `points` from standard normals into draws of the component, by
 * rank. The first steps take their ranks from the further normals in `leading`.
 */
export function placeStepped(
  { steps }: Stepped,
  leading: Points,
  points: Points,
  [start, end]: readonly [number, number],
): void {
  steps.forEach(({ coordinate, cut, above }, k) => {
    const column = points[coordinate];
    const source = k < leading.length ? leading[k] : column;
    const boundary = -normalQuantile(above);
    const [high, low] = [normalSurvival(cut) / above, normalCdf(cut) / (1 - above)];
    for (let i = start; i < end; i++)
      column[i] =
        source[i] > boundary
          ? -normalQuantile(high * normalSurvival(source[i]))
          : normalQuantile(low * normalCdf(source[i]));
  });
}
