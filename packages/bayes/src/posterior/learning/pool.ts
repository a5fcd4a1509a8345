import {
  createColumns,
  logAdd,
  type Density,
  type Points,
  type Proposal,
  type Rng,
} from "@is/core";
import { joined, normalised } from "@is/math";
import { inBatches, type Target } from "./target.js";

/** Points with weights that sum to 1. */
export interface Cloud {
  readonly points: Points;
  readonly weights: Float64Array;
  /** The effective number of points. */
  readonly size: number;
}

export function logDensityOf(density: Density, points: Points): Float64Array {
  const sum = new Float64Array(points[0].length);
  inBatches(points, (batch, start, end) => density.addLogDensity(batch, sum.subarray(start, end)));
  return sum;
}

/**
 * Every round's draws, weighted as if drawn from the mixture of all the rounds' proposals, so that
 * a poor early round cannot give a point a huge weight.
 */
export class Pool {
  points: Points;
  logTarget: Float64Array = new Float64Array(0);
  /** log Σ count · density, over the rounds. */
  #logIntensity: Float64Array = new Float64Array(0);
  readonly #rounds: { proposal: Proposal; count: number }[] = [];
  readonly #target: Target;

  constructor(target: Target) {
    this.#target = target;
    this.points = createColumns(target.dimension, 0);
  }

  /** Draws a round, and returns its log weights against its own proposal alone. */
  draw(rng: Rng, proposal: Proposal, count: number): Float64Array {
    const fresh = createColumns(proposal.dimension, count);
    inBatches(fresh, (batch) => proposal.draw(rng, batch));
    const logTarget = this.#target.logDensity(fresh);
    const earlier = new Float64Array(count).fill(-Infinity);
    for (const round of this.#rounds)
      logDensityOf(round.proposal, fresh).forEach((log, i) => {
        earlier[i] = logAdd(earlier[i], log + Math.log(round.count));
      });
    this.#rounds.push({ proposal, count });
    this.points = this.points.map((column, j) => joined(column, fresh[j]));
    this.logTarget = joined(this.logTarget, logTarget);
    const own = logDensityOf(proposal, this.points);
    this.#logIntensity = joined(this.#logIntensity, earlier).map((log, i) =>
      logAdd(log, own[i] + Math.log(count)),
    );
    return logTarget.map((log, i) => log - own[own.length - count + i]);
  }

  /** Log weights for a density given at each point: the posterior, unless another is named. */
  logWeights(logDensity = this.logTarget): Float64Array {
    return logDensity.map((log, i) => log - this.#logIntensity[i]);
  }

  /** The points that carry weight, which are all that a fit need visit. */
  cloud(logWeights = this.logWeights()): Cloud {
    const { weights, size } = normalised(logWeights);
    const kept = (_: number, i: number): boolean => weights[i] > 1e-12;
    const points = this.points.map((column) => column.filter(kept));
    return { points, weights: weights.filter(kept), size };
  }
}
