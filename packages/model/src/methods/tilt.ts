import { linearFamily, minimaxShare } from "@is/adaptive";
import { normalised } from "@is/math";
import * as z from "zod";
import { formulaSchema, type Model } from "@is/variables";
import { DEFAULT_DEFENSIVE, shareSchema } from "./share.js";
import type { Method } from "./method.js";
import { checked, secondOpinions } from "./second-opinion.js";
import { rateOf, type Tilts } from "./tilt/boundary.js";
import { chooseTilts } from "./tilt/choose.js";
import { tiltLogWeights, tiltSampler, type TiltPlan } from "./tilt/sampler.js";
import { spaceOf, type Space } from "./tilt/space.js";

const MAX_LISTED = 100;
/** The part of the tilts' draws that is split evenly, in case a bound misjudges a branch. */
const EVEN = 0.2;

const numbers = z.union([z.number(), z.array(z.number()).min(1).max(MAX_LISTED)]);
const schema = z.strictObject({
  method: z.literal("tilt"),
  statistic: formulaSchema.optional(),
  level: numbers.optional(),
  theta: numbers.optional(),
  defensive: z.union([shareSchema, z.literal("minimax")]).optional(),
  secondOpinion: z.boolean().optional(),
});

const isTilted = (tilts: Tilts): boolean => tilts.some((tilt) => tilt !== 0);

const byLabel = ({ variables: { labels } }: Model, tilts: Tilts): Record<string, number> =>
  Object.fromEntries(labels.flatMap((label, j) => (tilts[j] ? [[label, tilts[j]]] : [])));

/** Shares that sum to 1. An event's follow the bound on each tilt's probability. */
function sharesOf(space: Space, all: readonly Tilts[], byRate: boolean): number[] {
  const { weights } = normalised(all.map((tilts) => (byRate ? -rateOf(space, tilts) : 0)));
  return Array.from(weights, (weight) => EVEN / all.length + (1 - EVEN) * weight);
}

function minimaxShareOf({ factors }: Space, tilts: Tilts): number {
  if (!isTilted(tilts)) return 1;
  const family = linearFamily(factors, tilts);
  return minimaxShare(family, family.mean(1));
}

/** Exponential tilts on linear statistics, mixed with a share of the target (Hesterberg 1988, §6.3). */
export const tilt: Method<z.output<typeof schema>, TiltPlan> = {
  schema,
  *plan(model, options, context) {
    const { defensive = DEFAULT_DEFENSIVE } = options;
    const space = spaceOf(model.variables);
    const {
      tilts: chosen,
      hasSearched,
      ...work
    } = yield* chooseTilts(model, space, options, context);
    const shares = sharesOf(space, chosen, model.evaluator.event !== undefined);
    const guard =
      defensive === "minimax"
        ? shares.reduce((sum, share, k) => sum + share * minimaxShareOf(space, chosen[k]), 0)
        : defensive;
    const all = chosen.map((tilts, k) => ({ tilts, share: (1 - guard) * shares[k] }));
    const parts = all.filter(({ tilts, share }) => share > 0 && isTilted(tilts));
    const left = all.reduce((sum, part) => sum + (isTilted(part.tilts) ? 0 : part.share), guard);
    const target = { tilts: space.factors.map(() => 0), share: parts.length > 0 ? left : 1 };
    const plan = target.share > 0 ? [...parts, target] : parts;
    const name = parts.length > 1 ? `mixture of ${parts.length} tilts` : "exponential tilt";
    const description =
      parts.length > 0
        ? `${name}, defensive share ${Number(target.share.toPrecision(3))}`
        : "plain Monte Carlo, as no tilt was found to help";
    const tilts = parts.map((part) => ({ share: part.share, theta: byLabel(model, part.tilts) }));
    const check = yield* secondOpinions(model, { ...options, hasSearched }, context);
    return checked({ ...work, plan, description, details: { tilts } }, check, context, (normals) =>
      tiltLogWeights(space, plan, space.fromNormals(normals)),
    );
  },
  sampler: tiltSampler,
};
