import { piloted, weightedSumInto, type Pilot, type Rng } from "@is/core";
import { clamp, diagonal, dot, spectrum, unit, type Vector } from "@is/math";
import { requireDimension } from "../automatic/budget.js";
import { MAX_AXES, spherical, type Gaussian } from "../automatic/mixture/component.js";
import { learntDensity, type LearntProposal } from "../automatic/proposal.js";
import { coordinateAxis, zeros } from "../automatic/mixture/vectors.js";
import type { LearningAim } from "./aim.js";
import { fitByRounds, type Family, type FittedProposal, type LearningOptions } from "./rounds.js";
import { denoised, weightedCovariance } from "./weights.js";

/**
 * No fitted variance falls below the target's. Left free it collapses before the levels arrive,
 * and under ½ the estimator's own variance is infinite.
 */
const MIN_VARIANCE = 1;
const MAX_VARIANCE = 100;
/** Effective points that a variance needs before it counts for half. */
const VARIANCE_PRIOR = 5;

interface Normal {
  readonly mean: Vector;
  /** In full up to `MAX_AXES` dimensions. Above, it is 1 × 1: the variance along the mean. */
  readonly covariance: number[][];
  /** Multiplies every standard deviation, while the pilot searches. */
  readonly reach: number;
}

const directionOf = (mean: Vector): Vector => unit(mean) ?? coordinateAxis(mean.length, 0);

function gaussianOf({ mean, covariance, reach }: Normal, share: number): Gaussian {
  const pairs = spectrum(covariance);
  const axes = mean.length > MAX_AXES ? [directionOf(mean)] : pairs.map(({ vector }) => vector);
  return {
    share,
    axes,
    centres: axes.map((axis) => dot(axis, mean)),
    scales: pairs.map(({ value }) => reach * Math.sqrt(clamp(value, MIN_VARIANCE, MAX_VARIANCE))),
    rest: reach,
  };
}

function proposalOf(member: Normal, defensive: number): LearntProposal {
  const components = [gaussianOf(member, 1 - defensive)];
  if (defensive > 0) components.push(spherical(defensive));
  return { dimension: member.mean.length, components, blockSize: null };
}

function normalFamily(dimension: number): Family<Normal> {
  const order = dimension > MAX_AXES ? 1 : dimension;
  const identity = diagonal(Array<number>(order).fill(1));
  return {
    start: { mean: zeros(dimension), covariance: identity, reach: 1 },
    density: (member) => learntDensity(proposalOf(member, 0)),
    widen: (member) => ({ ...member, reach: Math.min(1.4 * member.reach, 4) }),
    refit(member, { points, weights }, smoothing) {
      const blend = (old: number, fresh: number): number => old + smoothing * (fresh - old);
      const means = points.map((column) => dot(column, weights.weights));
      const mean = denoised(means, 1 / weights.size).map((fresh, j) =>
        blend(member.mean[j], fresh),
      );
      const spanned = dimension > MAX_AXES ? [new Float64Array(points[0].length)] : points;
      if (dimension > MAX_AXES) weightedSumInto(points, directionOf(mean), spanned[0]);
      const trust = weights.size / (weights.size + VARIANCE_PRIOR * order);
      const covariance = member.covariance.map((row, j) =>
        row.map((old, k) => {
          const seen = weightedCovariance(spanned[j], spanned[k], weights);
          return blend(old, trust * seen + (1 - trust) * identity[j][k]);
        }),
      );
      return { mean, covariance, reach: 1 };
    },
  };
}

/**
 * The cross-entropy method (Rubinstein 1999) for a function of independent standard normals: one
 * normal, fitted through rising levels of an event or flattened weights of an expectation. Give
 * its proposal to `learntSampler` or `learntDensity`. One normal can miss a second mode unawares.
 */
export const crossEntropy = /* @__PURE__ */ piloted(function* (
  rng: Rng,
  aim: LearningAim,
  options: LearningOptions,
): Pilot<FittedProposal<LearntProposal>> {
  requireDimension("Cross-entropy", aim.dimension);
  const fitted = yield* fitByRounds(rng, aim, normalFamily(aim.dimension), options);
  return { ...fitted, proposal: proposalOf({ ...fitted.proposal, reach: 1 }, fitted.defensive) };
});
