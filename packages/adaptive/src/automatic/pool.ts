import { createColumns, expInto, type Points } from "@is/core";
import type { Mixture } from "./component.js";
import { logRatios } from "./mixture.js";
import { dot, largest, total } from "./vectors.js";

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

export const effectiveSize = (weights: Float64Array): number =>
  total(weights) ** 2 / dot(weights, weights);

/** Weights that sum to 1, and the log of their sum beforehand. */
export function normalise(logWeights: Float64Array): { weights: Float64Array; logSum: number } {
  const peak = largest(logWeights);
  const weights = new Float64Array(logWeights.length);
  expInto(logWeights, weights, peak);
  const sum = total(weights);
  return { weights: weights.map((weight) => weight / sum), logSum: peak + Math.log(sum) };
}

export function joined(first: Points, second: Points): Float64Array[] {
  return first.map((column, j) => {
    const both = new Float64Array(column.length + second[j].length);
    both.set(column);
    both.set(second[j], column.length);
    return both;
  });
}

interface Round {
  readonly mixture: Mixture;
  readonly draws: number;
}

/** logSum = log(exp(logSum) + draws × mixture / φ). */
function addRound({ mixture, draws }: Round, points: Points, logSum: Float64Array): void {
  const logDraws = Math.log(draws);
  logRatios(mixture, points).forEach((logRatio, i) => {
    const term = logRatio + logDraws;
    logSum[i] = Math.max(term, logSum[i]) + Math.log1p(Math.exp(-Math.abs(term - logSum[i])));
  });
}

/**
 * The pilot's draws, each weighted as if it came from the mixture of all rounds, so that one poor
 * round leaves no huge weight behind. Cornuet et al. (2012), Scand. J. Stat. 39(4), 798–812.
 */
export class Pool {
  points: Points;
  readonly #rounds: Round[] = [];
  #logCoverage: Float64Array = new Float64Array(0);

  constructor(dimension: number) {
    this.points = createColumns(dimension, 0);
  }

  /** Records `draws` draws from `mixture`. Those left out of `kept` must have height 0. */
  add(mixture: Mixture, draws: number, kept: Points): void {
    if (draws === 0) return;
    const round = { mixture, draws };
    addRound(round, this.points, this.#logCoverage);
    this.#rounds.push(round);
    const logCoverage = new Float64Array(kept[0].length).fill(-Infinity);
    for (const each of this.#rounds) addRound(each, kept, logCoverage);
    this.points = joined(this.points, kept);
    [this.#logCoverage] = joined([this.#logCoverage], [logCoverage]);
  }

  /** The points weighted by φ × height (1 by default), unless none has any weight. */
  cloud(logHeights: Float64Array = new Float64Array(this.points[0].length)): Cloud | undefined {
    const { weights, logSum } = normalise(logHeights.map((h, i) => h - this.#logCoverage[i]));
    if (!Number.isFinite(logSum)) return undefined;
    const logIdeal = logHeights.map((logHeight) => logHeight - logSum);
    return {
      points: this.points,
      weights,
      logIdeal,
      logMass: logSum,
      size: effectiveSize(weights),
    };
  }
}
