import { normalCdf, normalQuantile, normalSurvival, type Points } from "@is/core";
import type { Members } from "./shape.js";
import { clamp, total } from "./vectors.js";

/** Cuts are tried on a grid with this many to a standard deviation, out to `REACH` either way. */
const RESOLUTION = 64;
const REACH = 7;
/** The log likelihood that a step must gain. The best cut through pure noise gains about 2. */
const MIN_GAIN = 4;
/** How far a twin's cuts are moved back. A fitted cut errs towards the points that it was given. */
const TWIN_SLACK = 0.1;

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
export interface Stepped {
  /** Its share of the mixture. */
  readonly share: number;
  /** Coordinates without a step are standard normal. */
  readonly steps: readonly Step[];
}

const divergenceTerm = (p: number, q: number): number => (p > 0 ? p * Math.log(p / q) : 0);

/** The likeliest step for each coordinate, where it stands out from noise. */
export function fitSteps({ points, weights, size }: Members): Step[] {
  const bins = new Float64Array(2 * REACH * RESOLUTION + 2);
  return points.flatMap((column, coordinate): Step[] => {
    bins.fill(0);
    for (let i = 0; i < column.length; i++)
      bins[clamp(Math.ceil((column[i] + REACH) * RESOLUTION), 0, bins.length - 1)] += weights[i];
    let best = { gain: 0, cut: 0, above: 0 };
    let above = total(bins);
    for (let bin = 0; bin < bins.length - 1; bin++) {
      above -= bins[bin];
      if (bins[bin] === 0 && bins[bin + 1] === 0) continue;
      const cut = bin / RESOLUTION - REACH;
      const gain =
        divergenceTerm(above, normalSurvival(cut)) + divergenceTerm(1 - above, normalCdf(cut));
      if (gain > best.gain) best = { gain, cut, above };
    }
    if (best.gain * size < MIN_GAIN) return [];
    return [{ coordinate, cut: best.cut, above: (best.above * size + 1) / (size + 2) }];
  });
}

/** A gentler copy, which covers what lies just short of each cut. */
export function steppedTwin({ share, steps }: Stepped): Stepped {
  const gentler = steps.map(({ coordinate, cut, above }) => {
    const natural = normalSurvival(cut);
    const moved = cut - Math.sign(above - natural) * TWIN_SLACK;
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
