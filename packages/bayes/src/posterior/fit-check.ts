import type { Diagnostics, Estimate, Warning } from "@is/core";
import { warning } from "../warnings.js";

/** `caution` below the first limit, and `unreliable` below the second. */
const EFFECTIVE_DRAWS = [200, 50] as const;
const EFFECTIVE_SHARE = [0.02, 0.005] as const;

/**
 * Whether the proposal fits the posterior as a whole. Where it does not, one estimate's own terms
 * can look healthy while the draws miss much of the posterior. The evidence's terms are the weights.
 */
export function fitDoubt(draws: number, { ess }: Diagnostics, evidence: Estimate): Warning | null {
  const effective = ess ?? 0;
  const isPast = (limit: 0 | 1): boolean =>
    effective < Math.max(EFFECTIVE_DRAWS[limit], EFFECTIVE_SHARE[limit] * draws);
  const isUnreliable = isPast(1) || evidence.verdict === "unreliable";
  if (!isUnreliable && !isPast(0) && evidence.verdict === "ok") return null;
  const isHeavy = evidence.warnings.some(({ code }) => code === "heavy-tail");
  const message =
    `The ${draws} draws are worth about ${Math.round(effective)} from the posterior` +
    `${isHeavy ? ", and their weights have a heavy tail" : ""}, so they may miss part of it. ` +
    "Use more samples, or write a hierarchical model in non-centred form. If this stays, " +
    "importance sampling cannot cope: use Markov chain Monte Carlo, such as Stan's NUTS.";
  return warning("poor-fit", isUnreliable ? "unreliable" : "caution", message);
}
