import type { Sampler } from "@is/core";
import type { Part } from "../resampling/parts.js";
import { resampler } from "../resampling/resampler.js";
import type { Statistic } from "../statistics/statistic.js";
import { normalise, POSITIONS, type Tilts } from "./family.js";
import type { TiltingPlan } from "./plan.js";
import { nearestRoot } from "./root.js";

/** The first output: −1, 0 or 1 as a resample's statistic is below, at or above the data's, or this. */
export const UNDEFINED = 2;

/** Where resamples are drawn, as multiples of a tilt. Shares count in proportion to their sum. */
interface Design {
  readonly plain: number;
  /** About each end's pilot tilt. */
  readonly end: readonly { readonly share: number; readonly times: number }[];
  /** About the null value's tilt. */
  readonly hypothesis: Design["end"];
}

/**
 * Where the total score decides a resample's side of the data's statistic, plain resamples are
 * nearly the best for every tilt (Hesterberg 4.63). The rest bound the weights at the pilot tilts.
 */
const STRAIGHT: Design = {
  plain: 0.9,
  end: [{ share: 0.05, times: 1 }],
  hypothesis: [{ share: 0.05, times: 0.5 }],
};

/**
 * A curved statistic also reaches a tail from resamples that are typical of the tilt. Among plain
 * ones they are rare and heavy, and a run that meets none understates both the tail and its error.
 * So every tilt up to and past the pilot's, where the root then lies, gets resamples of its own.
 */
const CURVED: Design = {
  plain: 0.3,
  end: [
    { share: 0.15, times: 0.5 },
    { share: 0.15, times: 1 },
    { share: 0.05, times: 1.75 },
  ],
  hypothesis: [
    { share: 0.15, times: 0.5 },
    { share: 0.15, times: 1 },
  ],
};

const RECENTRED_SHARE = 0.35;

/** The tilts at which maximum-likelihood log weights are totalled, in the order of their outputs. */
function storedTilts({ ends, hypothesis }: TiltingPlan): number[] {
  const nodes = ends.flatMap(({ expansion }) => expansion?.nodes.map(Math.sinh) ?? []);
  return hypothesis?.tilt ? [...nodes, hypothesis.tilt] : nodes;
}

/** A tilted distribution, tilted back exponentially until it is centred on the data's statistic. */
function recentred(tilts: Tilts, tilt: number): Float64Array {
  const { scores, statistic } = tilts;
  const tilted = tilts.logRatios(tilt);
  const logs = new Float64Array(scores.length);
  const meanTotal = (position: number): number => {
    const back = Math.sinh(position);
    for (let j = 0; j < logs.length; j++) logs[j] = tilted[j] + back * scores[j];
    normalise(logs, statistic.strata);
    return logs.reduce((sum, log, j) => sum + Math.exp(log) * scores[j], 0);
  };
  meanTotal(nearestRoot(meanTotal, Math.asinh(-tilt), POSITIONS).at);
  return logs;
}

/** Turns log ratios into log probabilities within strata. */
function toLogProbabilities(logRatios: Float64Array, { strata }: Statistic): Float64Array {
  const logs = logRatios.slice();
  for (const { start, size } of strata)
    for (let j = start; j < start + size; j++) logs[j] -= Math.log(size);
  return logs;
}

/** Keeps, of each resample, its side of the data's statistic and the totals that reweight it. */
export function tiltingSampler(tilts: Tilts, plan: TiltingPlan): Sampler {
  const { statistic } = tilts;
  const isExponential = plan.family === "exponential";
  const partOf = (share: number, logRatios: Float64Array) => ({
    share,
    logProbabilities: toLogProbabilities(logRatios, statistic),
  });
  const partsAbout = (tilt: number, rungs: Design["end"]): Part[] =>
    rungs.map(({ share, times }) =>
      isExponential ? { share, tilt: times * tilt } : partOf(share, tilts.logRatios(times * tilt)),
    );
  const design = tilts.isStraight ? STRAIGHT : CURVED;
  const parts = [
    { share: design.plain, tilt: 0 },
    ...plan.ends.flatMap(({ pilot }) => partsAbout(Math.sinh(pilot), design.end)),
  ];
  const nullTilt = plan.hypothesis?.tilt;
  if (nullTilt) parts.push(...partsAbout(nullTilt, design.hypothesis));
  // An exponential tilt, recentred, is the plain bootstrap, which has its share already.
  if (nullTilt && !isExponential) parts.push(partOf(RECENTRED_SHARE, recentred(tilts, nullTilt)));
  const sums = isExponential
    ? [tilts.scores]
    : storedTilts(plan).map((tilt) => tilts.logRatios(tilt).slice());
  const { draw, ...layout } = resampler(statistic, { parts, sums });
  return {
    ...layout,
    outputs: [{ name: "\0side" }, ...sums.map((_, k) => ({ name: `\0total ${k}` }))],
    sample(rng, { stratum, logWeights, outputs: [values, ...totals] }) {
      draw(rng, stratum, logWeights[0], values, totals);
      for (let i = 0; i < values.length; i++) {
        const gap = values[i] - plan.observed;
        if (Number.isNaN(gap)) values[i] = UNDEFINED;
        else values[i] = Math.abs(gap) <= plan.tieWidth ? 0 : Math.sign(gap);
      }
    },
  };
}
