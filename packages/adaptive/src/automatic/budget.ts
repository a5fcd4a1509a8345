import { InputError, type PlanContext } from "@is/core";
import { clamp } from "@is/math";
import { SETTINGS } from "./settings.js";

const { blocks } = SETTINGS;

const MAX_DIMENSION = 10_000;

/** How a run's evaluations are divided. */
export interface Budget {
  /** The evaluations that the pilot may never pass. */
  readonly limit: number;
  /** A whole number of evaluations: this fraction of the budget, which is capped if large. */
  part(fraction: number): number;
  /** Its `share` of the budget, but `least` draws if that is under the share `most`. */
  batch(size: { share: number; least: number; most: number }): number;
}

/** Refuses a model with too many inputs, or none, for `method`. */
export function requireDimension(method: string, dimension: number): void {
  if (Number.isInteger(dimension) && dimension >= 1 && dimension <= MAX_DIMENSION) return;
  throw new InputError(
    `${method} takes 1 to ${MAX_DIMENSION} random inputs, and this model has ${dimension}. Choose another method.`,
  );
}

export function pilotBudget(samples: number, dimension: number): Budget {
  if (!(samples >= 1))
    throw new InputError(`The budget is ${samples} evaluations. Give at least 1.`, ["samples"]);
  requireDimension("The automatic proposal", dimension);
  const useful = Math.min(samples, clamp(500 * dimension, 60_000, 120_000), 1e8 / dimension);
  const part = (fraction: number): number => Math.floor(fraction * useful);
  return {
    limit: part(SETTINGS.spending.pilot),
    part,
    batch: ({ share, least, most }) => Math.max(part(share), Math.min(part(most), least), 1),
  };
}

/** Says what budget would give the pilot some times its own. One that is capped can get no more. */
export function remedyFor(samples: number, isCapped: boolean): (factor: number) => string {
  return (factor) =>
    isCapped
      ? "More samples will not enlarge the search. Estimate each cause alone, or set the proposal."
      : `Use about ${roughly(Math.max(2, factor) * samples)} samples.`;
}

/** A count rounded up to one digit. */
function roughly(count: number): number {
  const unit = 10 ** Math.floor(Math.log10(count));
  return Math.ceil(count / unit) * unit;
}

/** The size of the quasi-random replicates for `draws` final draws, or null if they are too few. */
export function blockSizeFor(draws: number, dimension: number): number | null {
  const size = Math.min(Math.floor(draws / blocks.count), dimension > 100 ? 512 : 2048);
  return size >= blocks.leastSize ? size : null;
}

/** The same for a run that stops at a precision, if a term has this relative variance. */
export function blockSizeToReach(
  { relativeError, mostSamples }: NonNullable<PlanContext["precision"]>,
  variance: number,
  spent: number,
  dimension: number,
): number | null {
  const needed = Math.max(blocks.fewestDraws, variance / relativeError ** 2 / blocks.spreadingGain);
  return blockSizeFor(Math.min(needed, mostSamples - spent), dimension);
}

/** The draws that would not fill a block, which the pilot may as well use. */
export function leftOver(draws: number, dimension: number): number {
  return draws % (blockSizeFor(draws, dimension) ?? 1);
}
