import { warned, type Estimate, type Tally, type Warning } from "@is/core";

/** A reason to lower a verdict to `caution`. */
export interface Doubt extends Warning {
  /** The one output that it concerns. The default is all. */
  readonly output?: string;
}

export const doubtsAbout = (output: string, doubts: readonly Doubt[] = []): Doubt[] =>
  doubts.filter((doubt) => (doubt.output ?? output) === output);

/**
 * How far from its mean an output must go, in standard deviations, to vary as it does. A large gain
 * shows a variance made far out. So does a mean near a bound (the Bhatia–Davis inequality).
 */
function excursion(mean: number, sd: number, gain: number, bounds: readonly number[]): number {
  const ofBounds = bounds.map((bound) => sd / Math.abs(mean - bound));
  return Math.max(2, 2 * Math.sqrt(gain), ...ofBounds);
}

/**
 * Whether bounded weights leave no room for a missed mode. That is so if one draw of the greatest
 * weight, at such an excursion, would move the estimate by under a standard error: a mode worth
 * several of them would then have had as many draws.
 */
function isGuarded(estimate: Estimate, { layout, count }: Tally, output: number): boolean {
  const { range, weight = 0, maxWeight: ownBound } = layout.outputs[output];
  const maxWeight = weight === 0 ? layout.maxWeight : ownBound;
  const { value, stdError, gain, diagnostics } = estimate;
  if (range && range[0] === range[1]) return true;
  if (maxWeight === undefined || value === null || !stdError || !gain) return false;
  const sd = stdError * Math.sqrt(gain * count);
  const bounds = range ?? (diagnostics?.hits === count ? [] : [0]);
  return (maxWeight * excursion(value, sd, gain, bounds) * sd) / count <= stdError;
}

/** Adds the doubts about an output to the estimate of its mean, unless the draws dispel them. */
export function withDoubts(
  estimate: Estimate,
  doubts: readonly Doubt[] | undefined,
  tally: Tally,
  output: number,
): Estimate {
  const standing = doubtsAbout(tally.layout.outputs[output].name, doubts).filter(
    ({ code }) => code !== "unchecked-modes" || !isGuarded(estimate, tally, output),
  );
  return warned(estimate, ...standing);
}
