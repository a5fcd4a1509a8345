import { Bracket } from "@is/math";

/** Losses within this ratio share a class, and so one exponential for each twist. */
const CLASS_RATIO = 1.25;
const MOST_CLASSES = 40;
/** Keeps the odds' multipliers, and products of a few of them, finite. */
const MOST_LOG_GAIN = 200;

/** Runs of obligors with like losses. Class c ends before `end[c]`, and has mean loss `size[c]`. */
export interface LossClasses {
  readonly end: Int32Array;
  readonly size: Float64Array;
}

/** Groups losses that are in falling order. The last class takes all that remain. */
export function lossClasses(losses: ArrayLike<number>): LossClasses {
  const end: number[] = [];
  const size: number[] = [];
  for (let from = 0, to = 0; from < losses.length; from = to) {
    const least = end.length === MOST_CLASSES - 1 ? 0 : losses[from] / CLASS_RATIO;
    let total = 0;
    while (to < losses.length && losses[to] >= least) total += losses[to++];
    end.push(to);
    size.push(total / (to - from));
  }
  return { end: Int32Array.from(end), size: Float64Array.from(size) };
}

/** The log of what a twist θ multiplies an obligor's odds of default by. */
export const logGain = (theta: number, size: number): number =>
  Math.max(-MOST_LOG_GAIN, Math.min(theta * size, MOST_LOG_GAIN));

/** Independent defaults in cells, each with a total exposure and one probability. */
export interface Cells extends LossClasses {
  readonly exposure: Float64Array;
  readonly probability: Float64Array;
}

/**
 * The θ under which the mean loss is within `tolerance` standard deviations of `target`
 * (Glasserman and Li 2005). Newton's method on the log of the mean, kept inside a bracket.
 */
export function solveTwist(cells: Cells, target: number, tolerance: number, guess = 0): number {
  const { end, size, exposure, probability } = cells;
  const most = MOST_LOG_GAIN / size[size.length - 1];
  const bracket = new Bracket(-most, most);
  let theta = guess;
  for (let step = 0; step < 60; step++) {
    let mean = 0;
    let variance = 0;
    for (let c = 0, k = 0; c < end.length; c++) {
      const gain = theta === 0 ? 1 : Math.exp(logGain(theta, size[c]));
      for (const stop = end[c]; k < stop; k++) {
        const odds = probability[k] * gain;
        const twisted = odds / (1 - probability[k] + odds);
        mean += exposure[k] * twisted;
        variance += exposure[k] * size[c] * twisted * (1 - twisted);
      }
    }
    if (Math.abs(mean - target) <= tolerance * Math.sqrt(variance)) break;
    bracket.narrow(theta, mean - target);
    const reach = 20 / size[0] + 2 * Math.abs(theta);
    const newton = (Math.log(target / mean) * mean) / variance;
    const move = Math.abs(newton) < reach ? newton : Math.sign(target - mean) * reach;
    theta = bracket.next(theta + move);
  }
  return theta;
}
