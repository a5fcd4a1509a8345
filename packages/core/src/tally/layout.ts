import type { Layout } from "../contracts/sampler.js";

export function sharesOf(layout: Layout): readonly number[] {
  return layout.strata ?? [1];
}

export function weightColumnsOf({ outputs }: Layout): number {
  return 1 + outputs.reduce((last, { weight = 0 }) => Math.max(last, weight), 0);
}

export function metaweightColumnsOf(layout: Layout): number {
  return layout.keepMetaweights ? sharesOf(layout).length : 0;
}

/** A sampler's layout alone, as plain data. Throws if it makes no sense. */
export function checkedLayout(sampler: Layout): Layout {
  const { outputs, normalization, strata, blockSize, maxWeight, keepDraws, keepMetaweights } =
    sampler;
  if (!outputs.some(({ weight = 0 }) => weight === 0))
    throw new RangeError("A sampler needs an output that uses the first weight column.");
  const total = sharesOf(sampler).reduce((sum, share) => (share > 0 ? sum + share : NaN), 0);
  if (!(Math.abs(total - 1) < 1e-9))
    throw new RangeError(`Strata need positive shares that sum to 1; got ${strata?.join(", ")}.`);
  if (blockSize !== undefined && !(Number.isInteger(blockSize) && blockSize > 0))
    throw new RangeError(`blockSize must be a positive whole number; got ${blockSize}.`);
  return { outputs, normalization, strata, blockSize, maxWeight, keepDraws, keepMetaweights };
}

/** The known bound on an output's weights, if any. */
export function maxWeightOf(layout: Layout, output: number): number | undefined {
  const { weight = 0, maxWeight } = layout.outputs[output];
  return weight === 0 ? layout.maxWeight : maxWeight;
}
