import { expInto, logAdd, type Points } from "@is/core";
import { dot, effectiveSize, normaliseInto } from "@is/math";
import { joined, newColumn, newColumns } from "./columns.js";
import { withTotalShare, type Mixture } from "./component.js";
import { logRatios } from "./density.js";

/** Weighted points that stand for the ideal proposal, φ × height / mass. */
export interface Cloud {
  readonly points: Points;
  /** They sum to 1. */
  readonly weights: Float64Array;
  /** log(height / mass): the ideal proposal's log ratio to the standard normal φ. */
  readonly logIdeal: Float64Array;
  readonly logMass: number;
  /** The effective number of points. */
  readonly size: number;
}

/** The mean square of the terms that `proposal` would give, over their squared mean. */
export function secondMoment(proposal: Mixture, { points, weights, logIdeal }: Cloud): number {
  const terms = logRatios(proposal, points);
  for (let i = 0; i < terms.length; i++) terms[i] = logIdeal[i] - terms[i];
  expInto(terms, terms);
  return dot(weights, terms);
}

/**
 * The pilot's draws, each weighted as if it came from the mixture of all rounds, so that one poor
 * round leaves no huge weight behind. Cornuet et al. (2012), Scand. J. Stat. 39(4), 798–812.
 */
export class Pool {
  points: Points;
  /** The components of every round, each with its number of draws for a share. */
  #drawn: Mixture = [];
  #logCoverage: Float64Array = new Float64Array(0);

  constructor(dimension: number) {
    this.points = newColumns(dimension, 0);
  }

  /** Records `draws` draws from `mixture`. Those left out of `kept` must have height 0. */
  add(mixture: Mixture, draws: number, kept: Points): void {
    if (draws === 0) return;
    const round = withTotalShare(mixture, draws);
    this.#drawn = [...this.#drawn, ...round];
    const old = logRatios(round, this.points);
    for (let i = 0; i < old.length; i++) old[i] = logAdd(old[i], this.#logCoverage[i]);
    this.points = joined(this.points, kept);
    [this.#logCoverage] = joined([old], [logRatios(this.#drawn, kept)]);
  }

  /** The points weighted by φ × height (1 by default), unless none has any weight. */
  cloud(logHeights: Float64Array = newColumn(this.points[0].length)): Cloud | undefined {
    const [weights, logIdeal] = newColumns(2, logHeights.length);
    for (let i = 0; i < weights.length; i++) weights[i] = logHeights[i] - this.#logCoverage[i];
    const logMass = normaliseInto(weights, weights);
    if (!Number.isFinite(logMass)) return undefined;
    for (let i = 0; i < weights.length; i++) logIdeal[i] = logHeights[i] - logMass;
    return { points: this.points, weights, logIdeal, logMass, size: effectiveSize(weights) };
  }
}
