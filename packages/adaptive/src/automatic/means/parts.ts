import type { Pilot, Rng, Warning } from "@is/core";
import { clamp } from "@is/math";
import { remedyFor } from "../budget.js";
import { unsearched } from "../doubts.js";
import { learnPart, type LearntPart, type PilotOptions } from "../event.js";
import type { Mixture } from "../mixture/component.js";
import { SETTINGS } from "../settings.js";
import type { Need } from "./needs.js";
import type { Profile } from "./profile.js";
import { warning } from "../../warnings.js";

const { leastBudget, scoutBudget, opinionErrors } = SETTINGS.means;
const URGENCY = { tail: 0, heavy: 1, possible: 2, any: 3 };

/** What came of one need. */
export interface Part {
  readonly need: Need;
  readonly mixture: Mixture;
  /** How much of its output it makes, from 0 to 1. */
  readonly weight: number;
  readonly warnings: readonly Warning[];
}

const isCertain = ({ kind }: Need): boolean => kind === "tail" || kind === "heavy";

function disagreement({ secondOpinion, logMass }: LearntPart, remedy: string): Warning[] {
  if (!secondOpinion || logMass === undefined) return [];
  const gap = secondOpinion.log10 - logMass / Math.LN10;
  if (!(gap > opinionErrors * secondOpinion.error)) return [];
  const message =
    `Subset simulation found ${Math.round(10 ** gap)} times as much of a rare part of this output ` +
    `as the proposal reaches, so the estimate may lack some of it. ${remedy}`;
  return [warning("unfitted-mode", "caution", message)];
}

function judged(
  need: Need,
  learnt: LearntPart,
  { spread, negligible }: Profile,
  remedy: string,
): Part {
  const { proposal, logMass = -Infinity, logBound, isExhausted, warnings } = learnt;
  const mass = Math.exp(logMass);
  const matters = isCertain(need) || (logMass > -Infinity && mass >= negligible);
  // A part that was hardly hit may be small only for that reason, unless a full search found none.
  const isRuledOut =
    need.seen > 0
      ? need.seen * Math.exp(logBound) < negligible
      : isExhausted || (need.kind === "any" && mass === 0);
  const mayMatter = matters || !isRuledOut;
  const share = !isCertain(need) && spread > 0 ? clamp((2 * mass) / spread, 0.1, 1) : 1;
  return {
    need,
    mixture: proposal.components,
    weight: matters ? share : 0,
    warnings: mayMatter ? [...warnings, ...disagreement(learnt, remedy)].slice(0, 1) : [],
  };
}

/**
 * Learns a proposal for each need, the most urgent first, with at most `limit` evaluations in all.
 * One that may not matter gets a small budget, and the rest of its share only if it does.
 */
export function* learnParts(
  rng: Rng,
  needs: readonly Need[],
  profiles: readonly Profile[],
  { samples, without, limit }: PilotOptions & { limit: number },
): Pilot<{ parts: Part[]; evaluations: number }> {
  const parts: Part[] = [];
  let evaluations = 0;
  const remedy = remedyFor(samples, false);
  const ordered = needs.toSorted((a, b) => URGENCY[a.kind] - URGENCY[b.kind]);
  for (const [k, need] of ordered.entries()) {
    const profile = profiles[need.output];
    const room = (): number => Math.floor((limit - evaluations) / SETTINGS.spending.pilot);
    const share = Math.max(leastBudget, Math.floor(room() / (ordered.length - k)));
    if (share > room()) {
      const factor = (2 * leastBudget * ordered.length) / Math.max(limit, samples / 3);
      const isSuspect = need.kind !== "any";
      const warnings = isSuspect
        ? [unsearched("a search for this output's rare causes", remedy(factor))]
        : [];
      parts.push({ need, mixture: [], weight: 0, warnings });
      continue;
    }
    function* learn(planned: number): Pilot<Part> {
      const negligible = isCertain(need) ? -Infinity : Math.log(profile.negligible);
      const weighting = { heights: need.heights, negligible, whole: samples };
      const options = { samples: planned, without };
      const learnt = yield* learnPart(rng.fork(`${k} ${planned}`), need.event, options, weighting);
      evaluations += learnt.evaluations;
      return judged(need, learnt, profile, remedy(4));
    }
    const scout = Math.max(scoutBudget, 30 * need.event.dimension);
    const isScouted = !isCertain(need) && share >= 3 * scout;
    const first = yield* learn(isScouted ? scout : share);
    const isWorthMore = isScouted && (first.weight > 0.1 || first.warnings.length > 0);
    parts.push(isWorthMore ? yield* learn(share - scout) : first);
  }
  return { parts, evaluations };
}
