import { piloted, type Pilot, type Rng, type Warning } from "@is/core";
import { sumOf } from "@is/math";
import { withTotalShare } from "../../population/mixture.js";
import { blockSizeFor, leftOver, pilotBudget, remedyFor } from "../budget.js";
import { unsearched } from "../doubts.js";
import type { PilotOptions } from "../event.js";
import { spherical, type Mixture } from "../mixture/component.js";
import { reachingScale } from "../mixture/guards.js";
import type { Learnt } from "../proposal.js";
import { SETTINGS } from "../settings.js";
import { Bulk } from "./bulk.js";
import { causesOf } from "./causes.js";
import type { Integrands } from "./integrands.js";
import { needsOf, rareRegimes, regimeDraws, type Need } from "./needs.js";
import { learnParts, type Part } from "./parts.js";
import { Profile, type WideSample } from "./profile.js";

const { means, spending } = SETTINGS;

/** What a pilot run found of some means. */
export interface LearntMeans extends Learnt {
  /** For each output, the doubts that concern it alone. */
  readonly outputWarnings: readonly (readonly Warning[])[];
}

/** The bulk's mixture and the parts', of which at least 15% is the standard normal. */
function blend(fitted: Mixture | undefined, unfitted: Mixture, parts: readonly Part[]): Mixture {
  const weights = parts.map(({ weight }) => weight);
  const total = Math.max(0, ...weights) * (fitted ? 1 : 3);
  const added = parts.flatMap(({ mixture, weight }) =>
    weight > 0 ? withTotalShare(mixture, (total * weight) / sumOf(weights)) : [],
  );
  return withTotalShare([...(fitted ?? unfitted), ...added]);
}

/**
 * Learns one proposal for the means of several outputs. At least 15% of it is the standard normal,
 * so no variance is far above that of plain sampling. The pilot takes about 15% of `samples`, and
 * up to 60% when part of an output is too rare for that, and must be sought as an event.
 */
export const learnForExpectations = /* @__PURE__ */ piloted(function* (
  rng: Rng,
  integrands: Integrands,
  { samples, without = [] }: PilotOptions,
): Pilot<LearntMeans> {
  const { dimension, outputs } = integrands;
  const budget = pilotBudget(samples, dimension);
  const roundSize = budget.part(spending.round.share);
  const bulk = new Bulk(rng, integrands);
  let others = 0;
  const spent = (): number => bulk.evaluations + others;
  const finish = (
    components: Mixture,
    parts: readonly Part[],
    warnings: Warning[] = [],
  ): LearntMeans => ({
    proposal: { dimension, components, blockSize: blockSizeFor(samples - spent(), dimension) },
    evaluations: spent(),
    secondOpinion: null,
    warnings,
    outputWarnings: Array.from({ length: outputs }, (_, output) =>
      parts.flatMap(({ need, warnings: own }) => (need.output === output ? own : [])).slice(0, 1),
    ),
  });
  if (samples < means.leastSamples) {
    const remedy = remedyFor(samples, false)(means.leastSamples / samples);
    return finish(bulk.unfitted, [], [unsearched("a look at the outputs' tails", remedy)]);
  }

  const near = [spherical(2 / 3), spherical(1 / 3, reachingScale(2.5, dimension))];
  yield* bulk.draw(near, Math.max(means.leastRound, Math.floor(0.6 * roundSize)));
  const wide = Array.from({ length: outputs }, (): WideSample[] => []);
  for (const { scale, least } of means.wide) {
    const size = Math.max(Math.min(least, budget.part(least / 640)), Math.floor(0.2 * roundSize));
    const fresh = yield* bulk.draw([spherical(1, scale)], size);
    fresh.forEach((values, output) => wide[output].push({ scale, values }));
  }
  const isFitted = roundSize >= means.leastRound;
  if (isFitted) yield* bulk.learn(means.rounds, roundSize);

  const { weights } = bulk;
  const profiles = bulk.values.map(
    (values) => new Profile(values, weights, means.plainShare * samples),
  );
  const needs: Need[] = [];
  for (const [output, profile] of without.includes("parts") ? [] : profiles.entries()) {
    const causes = causesOf(integrands, output);
    const size = regimeDraws(
      causes,
      Math.min(
        Math.max(means.leastRound, Math.floor(roundSize / 2 / outputs)),
        budget.limit - spent(),
      ),
    );
    const rare = size > 0 ? yield* rareRegimes(rng, causes, dimension, size) : [];
    others += size;
    needs.push(...needsOf(integrands, { output, causes, profile, wide: wide[output], rare }));
  }
  const reserve = outputs > 1 && isFitted ? (means.rounds - 1) * roundSize : 0;
  const limit = Math.min(
    spending.pilot * samples - spent() - reserve,
    Math.max(means.partsShare * samples, means.partsLeast),
  );
  const { parts, evaluations } = yield* learnParts(rng.fork("parts"), needs, profiles, {
    samples,
    without,
    limit,
  });
  others += evaluations;

  for (const { need, weight } of parts)
    if (need.kind !== "tail" && weight >= 0.5) bulk.excluded.add(need.output);
  // Their few huge terms have spoilt the fit for the other outputs, which starts again without them.
  if (bulk.excluded.size > 0) yield* bulk.learn(reserve > 0 ? means.rounds - 1 : 0, roundSize);
  const spare = leftOver(samples - spent(), dimension);
  if (spent() + spare <= spending.pilot * samples) yield* bulk.draw(bulk.unfitted, spare);
  return finish(blend(isFitted ? bulk.frozen() : undefined, bulk.unfitted, parts), parts);
});
