import { linearFamily } from "@is/adaptive";
import {
  mixLogWeights,
  scratchColumns,
  weightedSumInto,
  type LogWeight,
  type Points,
  type Sampler,
} from "@is/core";
import type { Model } from "@is/variables";
import type { Tilts } from "./boundary.js";
import { spaceOf, type Space } from "./space.js";

/** The parts of the mixture. One whose tilts are all 0 is the target. */
export type TiltPlan = readonly { readonly share: number; readonly tilts: Tilts }[];

/** Weights come from the statistics alone, with no density evaluated: Hesterberg (1988), (6.57). */
function partsOf({ factors }: Space, plan: TiltPlan) {
  return plan.map(({ share, tilts }) => {
    const family = linearFamily(factors, tilts);
    const cumulant = family.cumulant(1);
    const used = [...tilts.keys()].filter((j) => tilts[j] !== 0);
    const slopes = used.map((j) => tilts[j]);
    const logWeight: LogWeight = (coordinates, out) => {
      const columns = used.map((j) => coordinates[j]);
      weightedSumInto(columns, slopes, out);
      for (let i = 0; i < out.length; i++) out[i] = cumulant - out[i];
    };
    return { share, logWeight, proposal: family.tilted(1), tilted: used.length };
  });
}

export function tiltLogWeights(space: Space, plan: TiltPlan, coordinates: Points): Float64Array {
  const logWeights = new Float64Array(coordinates[0].length);
  mixLogWeights(partsOf(space, plan))(coordinates, logWeights);
  return logWeights;
}

export function tiltSampler({ variables, evaluator, onNormals }: Model, plan: TiltPlan): Sampler {
  const space = spaceOf(variables);
  const { factors, toPoints } = space;
  const parts = partsOf(space, plan);
  const weigh = mixLogWeights(parts);
  const untilted = parts.find(({ tilted }) => tilted === 0);
  const scratch = scratchColumns(factors.length);
  return {
    outputs: evaluator.outputs,
    normalization: "normalized",
    strata: parts.map(({ share }) => share),
    maxWeight: untilted && 1 / untilted.share,
    cost: parts.reduce((sum, { tilted }) => sum + tilted + 5, onNormals.cost),
    sample(rng, { size, stratum, logWeights: [logWeights], logMetaweights, outputs }) {
      const coordinates = scratch(size);
      parts[stratum].proposal.draw(rng, coordinates);
      weigh(coordinates, logWeights);
      logMetaweights?.forEach((out, k) => {
        parts[k].logWeight(coordinates, out);
        for (let i = 0; i < size; i++) out[i] = logWeights[i] - out[i];
      });
      evaluator.evaluate(toPoints(coordinates), outputs);
    },
  };
}
