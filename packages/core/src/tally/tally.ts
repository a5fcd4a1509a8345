import type { Batch, Layout } from "../contracts/sampler.js";
import { mergeMoments, type Moments } from "./moments.js";
import { mergeTails, type Tail } from "./tail.js";

/** What a tally knows of one output. */
export interface OutputTally {
  /** The moments of the draws, for each stratum. */
  readonly strata: readonly Moments[];
  /** The moments of the independent observations: the draws again, or else the blocks' means. */
  readonly observations: readonly Moments[];
  /** The largest values of |weight × output|. */
  readonly tail: Tail;
}

/** A mergeable summary of draws. Plain data and typed arrays, so it can be posted to a thread. */
export interface Tally {
  readonly layout: Layout;
  /** Draws so far. */
  readonly count: number;
  readonly outputs: readonly OutputTally[];
  /** The largest weights of each weight column. */
  readonly weightTails: readonly Tail[];
  /** Every batch in order, if the layout asks to keep draws. */
  readonly draws: readonly Batch[];
}

function mergeOutputs(a: OutputTally, b: OutputTally, inBlocks: boolean): OutputTally {
  const strata = a.strata.map((moments, h) => mergeMoments(moments, b.strata[h]));
  const observations = inBlocks
    ? a.observations.map((moments, h) => mergeMoments(moments, b.observations[h]))
    : strata;
  return { strata, observations, tail: mergeTails(a.tail, b.tail) };
}

/** The tally of two sets of draws from one sampler. Neither is changed. */
export function mergeTallies(a: Tally, b: Tally): Tally {
  const inBlocks = a.layout.blockSize !== undefined;
  return {
    layout: a.layout,
    count: a.count + b.count,
    outputs: a.outputs.map((output, j) => mergeOutputs(output, b.outputs[j], inBlocks)),
    weightTails: a.weightTails.map((tail, j) => mergeTails(tail, b.weightTails[j])),
    draws: a.draws.concat(b.draws),
  };
}
