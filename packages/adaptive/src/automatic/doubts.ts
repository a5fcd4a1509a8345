import type { Warning } from "@is/core";
import { indicesWhere } from "../columns.js";
import { warning } from "../warnings.js";
import type { Mixture } from "./mixture/component.js";
import type { Exploration } from "./search/explore.js";
import { logRatios } from "./mixture/density.js";
import type { Cloud } from "../population/pool.js";
import type { Learnt } from "./proposal.js";
import type { Descent } from "./search/subset.js";

/** A fit to fewer effective points than this may have missed most of the event. */
const MIN_EFFECTIVE_POINTS = 10;
/** More of the event than this, left out of reach, is a mode that was missed. */
const MAX_UNREACHED = 0.03;

export function thinPilot(effectivePoints: number): Warning {
  const message =
    `The proposal was fitted to ${Math.round(effectivePoints)} effective points of the event, ` +
    "so it may miss part of it. Allow more samples.";
  return warning("thin-pilot", "caution", message);
}

/**
 * Subset simulation's estimate. It is withheld if the rest of the pilot found clearly more, for then
 * the chains walked past a mode, and would only cast doubt on a better answer.
 */
export function opinionOf(
  { logProbability, error }: Descent,
  cloud: Cloud | undefined,
): Learnt["secondOpinion"] {
  if (!error) return null;
  const outdone =
    cloud && cloud.size >= MIN_EFFECTIVE_POINTS && cloud.logMass > logProbability + 2 * error;
  return outdone ? null : { log10: logProbability / Math.LN10, error: error / Math.LN10 };
}

/** Reasons to distrust `draws` draws of a proposal that they may not show themselves. */
export function doubts(
  proposal: Mixture,
  { descent }: Exploration,
  cloud: Cloud | undefined,
  draws: number,
): Warning[] {
  if (!cloud || cloud.size < MIN_EFFECTIVE_POINTS) return [thinPilot(cloud?.size ?? 0)];
  // A point is out of reach if one draw there would move the estimate by a tenth.
  const limit = -cloud.logMass - Math.log(Math.max(draws / 10, 100));
  if (!descent.reached) return [];
  const served = logRatios(proposal, descent.points);
  const unreached = indicesWhere(served.length, (i) => served[i] < limit).length / served.length;
  if (unreached <= MAX_UNREACHED) return [];
  const message =
    `The pilot found about ${Math.round(100 * unreached)}% of the event where the proposal ` +
    "hardly draws, so the estimate may be too low. Allow more samples, or write the event's " +
    "separate causes with `or`.";
  return [warning("unfitted-mode", "caution", message)];
}
