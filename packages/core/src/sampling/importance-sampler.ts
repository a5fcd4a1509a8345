import { InputError, within, type Points } from "@is/math";
import { settlingColumns } from "@is/math/kernels";
import type { Density, Proposal } from "../contracts/density.js";
import type { PointSampler } from "../contracts/sampler.js";
import { lazy } from "../distributions/lifting/definition.js";
import { requireResolved } from "../proposals/collapse.js";
import { logWeights } from "../proposals/log-weights.js";
import { kindredWeighing } from "./kindred.js";
import { weightColumns, type WeightedOutput } from "./weight-columns.js";

export interface ImportanceSampling {
  readonly target: Density;
  readonly proposal: Proposal;
  readonly outputs: readonly WeightedOutput[];
  /** Fills one column for each output. */
  readonly evaluate: (points: Points, out: readonly Float64Array[]) => void;
  /** Rough nanoseconds that `evaluate` takes for a point. */
  readonly cost?: number;
}

/** Draws from the proposal and weights back to the target. A mixture's parts become strata. */
export function importanceSampler(options: ImportanceSampling): PointSampler {
  const { target, proposal, evaluate, cost = 20 } = options;
  if (target.dimension !== proposal.dimension)
    throw new InputError(
      `The proposal has ${proposal.dimension} dimensions and the target has ${target.dimension}. ` +
        "Give both the same.",
      ["proposal"],
    );
  within(["proposal"], () => requireResolved(target, proposal));
  const parts = (proposal !== target && proposal.components) || [{ share: 1, proposal }];
  const defensiveShare = parts.reduce(
    (sum, part) => sum + (part.proposal === target ? part.share : 0),
    0,
  );
  const { outputs, weighers } = weightColumns(target, proposal, options.outputs);
  const metaweighers = lazy(() => parts.map((part) => logWeights(part.proposal, proposal)));
  const isJoint = weighers.length === 1 && !outputs.some(({ conditional }) => conditional);
  const quick = isJoint ? kindredWeighing(target, parts) : undefined;
  const columns = settlingColumns(proposal.dimension);
  // A conditional weight is a mean of joint weights, so it keeps their bound.
  const maxWeight = defensiveShare > 0 ? 1 / defensiveShare : undefined;
  return {
    outputs: outputs.map((output) => (output.weight ? { ...output, maxWeight } : output)),
    normalization: target.normalized ? "normalized" : "unnormalized",
    strata: parts.map(({ share }) => share),
    maxWeight,
    cost: cost + 3 * proposal.dimension * parts.length * weighers.length,
    sample(rng, batch) {
      const points = columns(batch.size);
      if (quick) {
        quick.parts[batch.stratum].draw(rng, points);
        quick.weigh(points, batch.logWeights[0]);
        quick.restore(points);
      } else {
        parts[batch.stratum].proposal.draw(rng, points);
        weighers.forEach((weigh, k) => weigh(points, batch.logWeights[k]));
      }
      batch.logMetaweights?.forEach((column, k) => metaweighers()[k](points, column));
      evaluate(points, batch.outputs);
      return points;
    },
  };
}
