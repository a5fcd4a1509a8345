import type { Batch, Density, Points } from "@is/core";
import { sumOf } from "@is/math";

/** A point is out of reach if one draw there would move the estimate by this much. */
const JOLT = 0.02;
/** The fewest draws that reach is judged for, so that an ordinary term is never a jolt. */
const MIN_DRAWS = 5000;

/** Where a proposal goes: how often it draws, and the log weight it gives at standard normal points. */
export interface Reach {
  readonly draws: number;
  readonly logWeightsAt: (normals: Points) => Float64Array;
}

export function logWeightsOf(target: Density, proposal: Density, points: Points): Float64Array {
  const logs = new Float64Array(points[0].length);
  proposal.addLogDensity(points, logs);
  const logWeights = logs.map((log) => -log);
  target.addLogDensity(points, logWeights);
  return logWeights;
}

function weightedMedian(values: readonly number[], weights: readonly number[]): number {
  let left = sumOf(weights) / 2;
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  return values[order.find((i) => (left -= weights[i]) <= 0) ?? 0];
}

/** Another method's draws, as witnesses of where each output's mean is made. */
export class Witnesses {
  readonly #normals: Points[] = [];
  readonly #weights: number[] = [];
  readonly #outputs: number[][] = [];

  add(normals: Points, { logWeights: [logWeights], outputs }: Batch): void {
    this.#normals.push(normals.map((column) => column.slice()));
    for (const log of logWeights) this.#weights.push(Math.exp(log));
    outputs.forEach((column, k) => {
      const values = (this.#outputs[k] ??= []);
      for (const value of column) values.push(Number.isFinite(value) ? value : 0);
    });
  }

  /** How far each draw's output is from the median, which is 0 for a rare event. */
  #distances(output: number): number[] {
    const values = this.#outputs[output];
    const median = weightedMedian(values, this.#weights);
    return values.map((value) => Math.abs(value - median));
  }

  /** The effective number of draws behind an output's mean distance from its median. */
  effectiveHits(output: number): number {
    const terms = this.#distances(output).map((size, i) => size * this.#weights[i]);
    const sum = sumOf(terms);
    return sum > 0 ? 1 / sumOf(terms.map((term) => (term / sum) ** 2)) : 0;
  }

  /**
   * For each output, the share of that distance that lies where the proposal
   * would hardly go. This shows a far smaller mode than a comparison of two estimates can.
   */
  unreached({ draws, logWeightsAt }: Reach): number[] {
    const theirs = this.#weights;
    const own = this.#normals.flatMap((normals) => Array.from(logWeightsAt(normals), Math.exp));
    return this.#outputs.map((_, output) => {
      const sizes = this.#distances(output);
      const mass = sumOf(sizes.map((size, i) => size * theirs[i]));
      const limit = (JOLT * Math.max(draws, MIN_DRAWS) * mass) / sizes.length;
      const far = sumOf(sizes.map((size, i) => (size * own[i] > limit ? size * theirs[i] : 0)));
      return mass > 0 ? far / mass : 0;
    });
  }
}
