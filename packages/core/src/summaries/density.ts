import { firstPassing, InputError } from "@is/math";
import type { Estimate } from "../contracts/estimate.js";
import { shown, warned, type Finding } from "../diagnostics/verdict.js";
import { noEstimate } from "../estimators/from-fit.js";
import { requireFinite } from "../numbers.js";
import type { Tally } from "../tally/tally.js";
import { warning } from "../warnings.js";
import { affine, clamped, keptOutput, meanOf } from "./derived.js";
import { sortedDraws, type SortedDraws } from "./sorted.js";

/** The default bandwidth is halved at most this often in search of one that shows no bias. */
const HALVINGS = 4;
/** Doubling the bandwidth may move the estimate by this many standard errors of the move. */
const BIAS_LIMIT = 3;
/** One repeated value that holds this share of the window's mass is an atom. */
const ATOM_SHARE = 0.05;

/** The fourth-order Epanechnikov kernel, whose bias falls as the bandwidth's fourth power. */
function kernel(u: number): number {
  const square = u * u;
  return square < 1 ? (15 / 32) * (1 - square) * (3 - 7 * square) : 0;
}

/** Shrinks as n^(−1/5), where n^(−1/9) would be best for this kernel: it undersmooths. */
function usualBandwidth(sorted: SortedDraws, x: number): number {
  const { values, total } = sorted;
  const size = values.length;
  const [first, third] = [0.25, 0.75].map(
    (share) => values[firstPassing(size - 1, (i) => sorted.massOf(0, i + 1) >= share * total)],
  );
  const bandwidth = 1.5 * (third - first || values[size - 1] - values[0]) * size ** -0.2;
  const toEdge = Math.min(x - values[0], values[size - 1] - x);
  return toEdge > 0 ? Math.min(bandwidth, toEdge) : bandwidth;
}

function atomNear(tally: Tally, sorted: SortedDraws, x: number, width: number): Finding | null {
  const { values } = sorted;
  const [start, end] = [sorted.countUpTo(x - width), sorted.countBelow(x + width)];
  const limit = ATOM_SHARE * sorted.massOf(start, end);
  let atom = tally.layout.normalization === "partial" && Math.abs(x) < width ? 0 : null;
  for (let i = start, next = i; i < end && atom === null; i = next) {
    while (next < end && values[next] === values[i]) next++;
    if (next - i > 1 && sorted.massOf(i, next) > limit) atom = values[i];
  }
  if (atom === null) return null;
  return warning(
    "atom",
    "unreliable",
    `The output takes the very value ${atom} repeatedly, so it has no density there. ` +
      "Ask for its distribution function instead.",
  );
}

function edgeNear({ values }: SortedDraws, x: number, width: number): Finding | null {
  if (Math.min(x - values[0], values[values.length - 1] - x) >= width) return null;
  return warning(
    "density-edge",
    "unreliable",
    `The window ${x} ± ${shown(width)} reaches past the last draw, which biases the estimate. ` +
      "Use a smaller bandwidth, a point further in, or more samples.",
  );
}

function biasOf(tally: Tally, output: number, x: number, width: number): Finding | null {
  const move = (y: number): number => kernel((y - x) / width) - kernel((y - x) / (2 * width)) / 2;
  const { relativeError } = meanOf(tally, output, move);
  if (relativeError === null || relativeError * BIAS_LIMIT > 1) return null;
  return warning(
    "smoothing-bias",
    "caution",
    `Doubling the bandwidth of ${shown(width)} moves the estimate by ${shown(1 / relativeError)} ` +
      "standard errors, and the error bar leaves out such bias. Use a smaller bandwidth.",
  );
}

/**
 * A kernel estimate of an output's density at x, from the draws within `bandwidth` of it.
 * The error bar leaves out smoothing bias, so the default bandwidth undersmooths, and a bias
 * that the draws reveal lowers the verdict.
 */
export function weightedDensity(
  tally: Tally,
  output: string | number,
  x: number,
  { bandwidth }: { readonly bandwidth?: number } = {},
): Estimate {
  const index = keptOutput(tally, output);
  requireFinite(x, "x");
  if (bandwidth !== undefined && !(bandwidth > 0 && bandwidth < Infinity))
    throw new InputError(`Give a finite number above 0; got ${bandwidth}.`, ["bandwidth"]);
  const sorted = sortedDraws(tally, index);
  let width = bandwidth ?? usualBandwidth(sorted, x);
  if (!(width > 0))
    return noEstimate(
      "constant-output",
      "The draws show no spread, so there is no density to estimate. Check the output.",
    );

  const atom = atomNear(tally, sorted, x, width);
  let bias = biasOf(tally, index, x, width);
  const halvings = bandwidth === undefined ? HALVINGS : 0;
  for (let done = 0; bias && done < halvings; done++) {
    width /= 2;
    bias = biasOf(tally, index, x, width);
  }
  const mass = meanOf(tally, index, (y) => kernel((y - x) / width));
  const density = clamped(affine(mass, 1 / width), 0);
  return warned(density, atom ?? edgeNear(sorted, x, width) ?? bias);
}
