import type { Distribution, Proposal, Warning } from "@is/core";
import type { Variables } from "@is/variables";
import { warning } from "../../warnings.js";
import { missedProbability } from "../support.js";

/** One part of a proposal: the model's variables, some with other distributions. */
export interface Part {
  readonly share: number;
  readonly marginals: readonly Distribution[];
  /** The model's own joint distribution, if nothing is replaced. */
  readonly proposal: Proposal;
}

export function partOf(
  variables: Variables,
  marginals: readonly Distribution[],
  share: number,
): Part {
  const isOwn = marginals.every((marginal, j) => marginal === variables.marginals[j]);
  return { share, marginals, proposal: isOwn ? variables.joint : variables.join(marginals) };
}

/** Scales the parts' shares to make room for a defensive share, which comes last. */
export function defended(variables: Variables, parts: readonly Part[], defensive: number): Part[] {
  const total = parts.reduce((sum, { share }) => sum + share, 0);
  const scaled = parts.map((part) => ({ ...part, share: (1 - defensive) * (part.share / total) }));
  return defensive === 0 ? scaled : [...scaled, partOf(variables, variables.marginals, defensive)];
}

/** The first variable of which a part cannot draw every value, in words. */
function gapOf({ labels, marginals }: Variables, part: Part): string | undefined {
  for (const [column, target] of marginals.entries()) {
    const missed = missedProbability(target, part.marginals[column]);
    if (missed > 0)
      return `never draws values of ${labels[column]} that have probability ${missed.toPrecision(3)}`;
  }
  return undefined;
}

/** A warning unless some part can draw every possible value. */
export function missedSupport(variables: Variables, parts: readonly Part[]): Warning[] {
  const gaps = parts.map((part) => gapOf(variables, part));
  if (gaps.includes(undefined)) return [];
  const evidence =
    parts.length === 1
      ? `The proposal ${gaps[0]}, so the estimate is right only if the output is 0 there.`
      : `No part of the mixture draws every possible value (the first ${gaps[0]}), so the estimate is right only if the output is 0 wherever none does.`;
  const remedy = "Set defensive above 0, or widen the proposal.";
  return [warning("missed-support", "caution", `${evidence} ${remedy}`)];
}
