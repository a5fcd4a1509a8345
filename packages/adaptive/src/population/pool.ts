import { effectiveSize, logAdd, normaliseInto, type Points } from "@is/math";
import { joined, newColumn, newColumns } from "../columns.js";
import { withTotalShare, type Members, type Shared } from "./mixture.js";

/** Weighted points that stand for the ideal proposal, which is the base measure × height / mass. */
export interface Cloud extends Members {
  /** log(height / mass): the ideal proposal's log density. */
  readonly logIdeal: Float64Array;
  readonly logMass: number;
}

/** log Σ share × density, on a base measure: the standard normal for events and means, or volume. */
type LogDensity<Part> = (mixture: readonly Part[], points: Points) => Float64Array;

/**
 * The pilot's draws, each weighted as if it came from the mixture of all rounds, so that one poor
 * round leaves no huge weight behind. Cornuet et al. (2012), Scand. J. Stat. 39(4), 798–812.
 */
export class Pool<Part extends Shared> {
  points: Points;
  readonly #logDensity: LogDensity<Part>;
  /** The components of every round, each with its number of draws for a share. */
  #drawn: readonly Part[] = [];
  #logCoverage: Float64Array = new Float64Array(0);

  constructor(dimension: number, logDensity: LogDensity<Part>) {
    this.points = newColumns(dimension, 0);
    this.#logDensity = logDensity;
  }

  /** Records `draws` draws from `mixture`. Those left out of `kept` must have height 0. */
  add(mixture: readonly Part[], draws: number, kept: Points): void {
    if (draws === 0) return;
    const round = withTotalShare(mixture, draws);
    this.#drawn = [...this.#drawn, ...round];
    const old = this.#logDensity(round, this.points);
    for (let i = 0; i < old.length; i++) old[i] = logAdd(old[i], this.#logCoverage[i]);
    this.points = joined(this.points, kept);
    [this.#logCoverage] = joined([old], [this.#logDensity(this.#drawn, kept)]);
  }

  logWeights(logHeights: Float64Array): Float64Array {
    const logs = newColumn(logHeights.length);
    for (let i = 0; i < logs.length; i++) logs[i] = logHeights[i] - this.#logCoverage[i];
    return logs;
  }

  /** The points weighted by their heights (1 by default), unless none has any weight. */
  cloud(logHeights: Float64Array = newColumn(this.points[0].length)): Cloud | undefined {
    const [weights, logIdeal] = [this.logWeights(logHeights), newColumn(logHeights.length)];
    const logMass = normaliseInto(weights, weights);
    if (!Number.isFinite(logMass)) return undefined;
    for (let i = 0; i < weights.length; i++) logIdeal[i] = logHeights[i] - logMass;
    return { points: this.points, weights, logIdeal, logMass, size: effectiveSize(weights) };
  }
}
