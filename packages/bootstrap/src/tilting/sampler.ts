import type { Sampler } from "@is/core";
import { resampler } from "../resampling/index.js";
import type { Influence, Statistic } from "../statistics/statistic.js";
import { normalise, POSITIONS, Tilts } from "./family.js";
import type { TiltingPlan } from "./plan.js";
import { findRoot } from "./root.js";

/** The first output: −1, 0 or 1 as a resample's statistic is below, at or above the data's, or this. */
export const UNDEFINED = 2;

/**
 * Plain resamples are nearly the best for every tilt (Hesterberg 4.63). A share drawn at each pilot
 * tilt bounds the weights there, even if the statistic is far from its linear approximation.
 */
const DEFENSIVE_SHARE = 0.05;
const NULL_SHARE = 0.25;

/** The tilts at which maximum-likelihood log weights are totalled, in the order of their outputs. */
export function storedTilts({ ends, hypothesis }: TiltingPlan): number[] {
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
  meanTotal(findRoot(meanTotal, Math.asinh(-tilt), POSITIONS).at);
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
export function tiltingSampler(
  statistic: Statistic,
  influence: Influence,
  plan: TiltingPlan,
): Sampler {
  const tilts = new Tilts(statistic, influence, plan.family);
  const isExponential = plan.family === "exponential";
  const partOf = (share: number, logRatios: Float64Array) => ({
    share,
    logProbabilities: toLogProbabilities(logRatios, statistic),
  });
  const partAt = (share: number, tilt: number) =>
    isExponential ? { share, tilt } : partOf(share, tilts.logRatios(tilt));
  const parts = plan.ends.map(({ pilot }) => partAt(DEFENSIVE_SHARE, Math.sinh(pilot)));
  const nullTilt = plan.hypothesis?.tilt;
  // An exponential tilt, recentred, is the plain bootstrap, which has its share already.
  if (nullTilt)
    parts.push(
      partAt(DEFENSIVE_SHARE, nullTilt / 2),
      ...(isExponential ? [] : [partOf(NULL_SHARE, recentred(tilts, nullTilt))]),
    );
  const plain = {
    share: parts.reduce((rest, { share }) => rest - share, 1),
    logProbabilities: null,
  };
  const sums = isExponential
    ? [tilts.scores]
    : storedTilts(plan).map((tilt) => tilts.logRatios(tilt).slice());
  const resamples = resampler(statistic, { parts: [plain, ...parts], sums });
  return {
    outputs: [{ name: "\0side" }, ...sums.map((_, k) => ({ name: `\0total ${k}` }))],
    normalization: "normalized",
    strata: resamples.strata,
    maxWeight: resamples.maxWeight,
    cost: resamples.cost,
    keepDraws: true,
    sample(rng, { stratum, logWeights, outputs: [values, ...totals] }) {
      resamples.draw(rng, stratum, logWeights[0], values, totals);
      for (let i = 0; i < values.length; i++) {
        const gap = values[i] - plan.observed;
        if (Number.isNaN(gap)) values[i] = UNDEFINED;
        else values[i] = Math.abs(gap) <= plan.tieWidth ? 0 : Math.sign(gap);
      }
    },
  };
}
