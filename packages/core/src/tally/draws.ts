import { InputError } from "@is/math";
import type { Batch, Layout } from "../contracts/sampler.js";
import { scaledError, Stratified, type SamplingError } from "../estimators/stratified.js";
import { TallyBuilder } from "./builder.js";
import { metaweightColumnsOf, sharesOf, weightColumnsOf } from "./layout.js";
import type { Tally } from "./tally.js";

/** Kept draws may hold this many numbers: 400 MB, before an estimator's working copies. */
export const MOST_KEPT_NUMBERS = 50_000_000;

/** One output's draws, in the order drawn. */
export interface Draws {
  readonly logWeights: Float64Array;
  readonly values: Float64Array;
  /** Each draw's part in a mean: 1/n, or its stratum's share over its stratum's count. */
  readonly mass: Float64Array;
}

/** The most draws of a layout that can be kept. */
export function roomFor(layout: Layout): number {
  return Math.floor(
    MOST_KEPT_NUMBERS /
      (layout.outputs.length + weightColumnsOf(layout) + metaweightColumnsOf(layout)),
  );
}

/** Throws if a layout would keep too many draws. */
export function requireRoom(layout: Layout, draws: number): void {
  const most = roomFor(layout);
  if (!layout.keepDraws || draws <= most) return;
  throw new InputError(
    `This run keeps its draws, and there is room for ${most} of them; got ${draws}. ` +
      "Use fewer samples or outputs, or do without the draws and any estimator that needs them.",
    ["samples"],
  );
}

/** One column of all the kept batches. */
export function joined(tally: Tally, columnOf: (batch: Batch) => Float64Array): Float64Array {
  if (tally.draws.length === 1) return columnOf(tally.draws[0]);
  const all = new Float64Array(tally.count);
  let at = 0;
  for (const batch of tally.draws) {
    all.set(columnOf(batch), at);
    at += batch.size;
  }
  return all;
}

export function requireDraws(tally: Tally): void {
  if (!tally.layout.keepDraws)
    throw new InputError("This needs the draws themselves. Set keepDraws on the sampler.");
}

/** The kept draws of one output. The columns may be the tally's own: do not change them. */
export function drawsOf(tally: Tally, output: number): Draws {
  requireDraws(tally);
  const { weight = 0 } = tally.layout.outputs[output];
  const { strata } = tally.outputs[output];
  const masses = sharesOf(tally.layout).map((share, h) => share / strata[h].count);
  return {
    logWeights: joined(tally, (batch) => batch.logWeights[weight]),
    values: joined(tally, (batch) => batch.outputs[output]),
    mass: joined(tally, ({ size, stratum }) => new Float64Array(size).fill(masses[stratum])),
  };
}

/**
 * The sampling error of Σ mass × term, given one term for each kept draw, such as a statistic's
 * influence values. It allows for the tally's strata and blocks.
 */
export function samplingError(tally: Tally, terms: Float64Array): SamplingError {
  const { strata, blockSize } = tally.layout;
  const layout: Layout = {
    outputs: [{ name: "influence" }],
    normalization: "partial",
    strata,
    blockSize,
  };
  const builder = new TallyBuilder(layout, 1);
  const zeros = new Float64Array(tally.draws.reduce((most, { size }) => Math.max(most, size), 0));
  let at = 0;
  for (const { size, stratum } of tally.draws) {
    const outputs = [terms.subarray(at, (at += size))];
    builder.add({ size, stratum, logWeights: [zeros.subarray(0, size)], outputs });
  }
  const sample = new Stratified(builder.take(), 0);
  return scaledError(sample.errorAbout(0), Math.exp(sample.outputScale));
}
