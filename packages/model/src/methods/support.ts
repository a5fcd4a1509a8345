import type { Distribution } from "@is/core";

function listedValues({ parameters: { values } }: Distribution): number[] | undefined {
  return typeof values === "object" ? [...new Set(values)] : undefined;
}

/** Rounding in a sum of probabilities that should be 1. */
const ROUNDING = 1e-12;

/** The target's probability of values that the proposal never draws. Both are discrete, or neither. */
export function missedProbability(target: Distribution, proposal: Distribution): number {
  if (target === proposal) return 0;
  const massOf = (values: number[]): number =>
    values.reduce((sum, x) => sum + Math.exp(target.logPdf(x)), 0);
  const drawn = (x: number): boolean => proposal.logPdf(x) > -Infinity;
  const wanted = listedValues(target);
  if (wanted) return massOf(wanted.filter((x) => !drawn(x)));

  const [low, high] = proposal.support;
  const outside = target.cdf(target.discrete ? low - 1 : low) + target.survival(high);
  const offered = listedValues(proposal);
  if (!offered) return outside;
  const unlisted = 1 - massOf(offered.filter(drawn));
  return unlisted > ROUNDING ? unlisted : outside;
}
