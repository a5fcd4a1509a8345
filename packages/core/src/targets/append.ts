import { InputError, type Points } from "@is/math";
import type { Batch, Output, PointSampler } from "../contracts/sampler.js";
import { weightColumnsOf } from "../tally/layout.js";

/** The columns that an addition fills. */
export type Added = Pick<Batch, "logWeights" | "outputs">;

/** Adds outputs, and the weight columns that they name, computed from a sampler's own draws. */
export function append(
  inner: PointSampler,
  outputs: readonly Output[],
  cost: number,
  fill: (points: Points, batch: Batch, added: Added) => void,
): PointSampler {
  const names = new Set<string>();
  for (const { name } of [...inner.outputs, ...outputs]) {
    if (names.has(name))
      throw new InputError(
        `Two estimates would be named ${JSON.stringify(name)}. Rename or remove one.`,
      );
    names.add(name);
  }
  const [ownWeights, ownOutputs] = [weightColumnsOf(inner), inner.outputs.length];
  return {
    ...inner,
    outputs: [...inner.outputs, ...outputs],
    cost: (inner.cost ?? 50) + cost + 5 * outputs.length,
    sample(rng, batch) {
      const own = {
        ...batch,
        logWeights: batch.logWeights.slice(0, ownWeights),
        outputs: batch.outputs.slice(0, ownOutputs),
      };
      const points = inner.sample(rng, own);
      fill(points, own, {
        logWeights: batch.logWeights.slice(ownWeights),
        outputs: batch.outputs.slice(ownOutputs),
      });
      return points;
    },
  };
}

/** The sampler's first `count` outputs, which must carry the weight of the whole point. */
export function leadingOutputs({ outputs }: PointSampler, count = outputs.length): Output[] {
  const leading = outputs.slice(0, count);
  const apart = leading.find(({ weight = 0, conditional }) => weight !== 0 || conditional);
  if (!apart) return leading;
  throw new InputError(
    `The output "${apart.name}" has weights of its own, so it cannot be reweighted. Leave it out.`,
  );
}
