import type { Output, Proposal, Sampler, Warning } from "@is/core";
import { scratchColumns, sumOf, type Points } from "@is/math";
import { withTotalShare } from "../population/mixture.js";
import { blockSizeFor } from "./budget.js";
import { shuffle, squaredNormsInto } from "../columns.js";
import {
  isGaussian,
  isStepped,
  isWarped,
  type Component,
  type Mixture,
} from "./mixture/component.js";
import { logRatios } from "./mixture/density.js";
import { mixtureDraws } from "./mixture/draws.js";

/** A frozen mixture over standard normal space. Plain JSON. */
export interface LearntProposal {
  readonly dimension: number;
  readonly components: Mixture;
  /** Draws in each quasi-random replicate, or null for independent draws. */
  readonly blockSize: number | null;
}

/** What a pilot run found. */
export interface Learnt {
  readonly proposal: LearntProposal;
  /** Model evaluations spent, at most 60% of the budget. */
  readonly evaluations: number;
  /** An independent estimate of the probability, with the standard error of that log10. */
  readonly secondOpinion: { readonly log10: number; readonly error: number } | null;
  /** Doubts that should lower the verdict. */
  readonly warnings: Warning[];
}

/** Functions of standard normal inputs, to be averaged. */
export interface NormalModel {
  readonly outputs: readonly Output[];
  /** Rough nanoseconds an evaluation. */
  readonly cost: number;
  evaluate(normals: Points, out: readonly Float64Array[]): void;
}

const isStandard = (part: Component): boolean =>
  isGaussian(part) && part.axes.length === 0 && part.rest === 1;

/** Rough nanoseconds that a component adds to each draw of its mixture. */
const costOf = (part: Component, dimension: number): number =>
  10 +
  (isStepped(part)
    ? part.steps.length * (2 + 60 * part.share)
    : isWarped(part)
      ? dimension * (4 + 15 * part.share)
      : part.axes.length * (2 + dimension));

/** Draws from a learnt proposal, and weights the model's outputs back to the standard normal. */
export function learntSampler(proposal: LearntProposal, model: NormalModel): Sampler {
  const { dimension, components, blockSize } = proposal;
  const draw = mixtureDraws(components, dimension, blockSize === null ? "independent" : "even");
  const columns = scratchColumns(dimension);
  const standard = components.filter(isStandard);
  const standardShare = sumOf(standard.map(({ share }) => share));
  const densityCost = sumOf(components.map((part) => costOf(part, dimension)));
  return {
    outputs: model.outputs,
    normalization: "normalized",
    ...(standardShare > 0 && { maxWeight: 1 / standardShare }),
    ...(blockSize !== null && { blockSize }),
    cost: model.cost + 20 * dimension + densityCost,
    sample(rng, { size, logWeights: [logWeights], outputs }) {
      const points = columns(size);
      draw(rng, points);
      logRatios(components, points, logWeights);
      for (let i = 0; i < size; i++) logWeights[i] = -logWeights[i];
      model.evaluate(points, outputs);
    },
  };
}

/** Mixes proposals of one dimension, by shares that sum to 1, for a run of about `draws` draws. */
export function mixLearnt(
  parts: readonly { readonly share: number; readonly proposal: LearntProposal }[],
  draws: number,
): LearntProposal {
  const { dimension } = parts[0].proposal;
  const components = parts.flatMap(({ share, proposal }) =>
    withTotalShare(proposal.components, share),
  );
  return { dimension, components, blockSize: blockSizeFor(draws, dimension) };
}

/** A learnt proposal as an ordinary one, with independent draws. */
export function learntDensity({ dimension, components }: LearntProposal): Proposal {
  const draw = mixtureDraws(components, dimension, "independent");
  const scratch = scratchColumns(2);
  const logConstant = -0.5 * dimension * Math.log(2 * Math.PI);
  return {
    dimension,
    normalized: true,
    draw(rng, points) {
      draw(rng, points);
      shuffle(rng, points);
    },
    addLogDensity(points, sum) {
      const [logRatio, squaredNorms] = scratch(sum.length);
      logRatios(components, points, logRatio);
      squaredNormsInto(points, squaredNorms);
      for (let i = 0; i < sum.length; i++)
        sum[i] +=
          squaredNorms[i] === Infinity
            ? -Infinity
            : logConstant + logRatio[i] - squaredNorms[i] / 2;
    },
  };
}
