import { normalQuantile, simulate, type Distribution, type Points, type Sampler } from "@is/core";
import { createModel, type Model } from "../model.js";
import { countingUndefined } from "../undefined/count.js";

const DRAWS = { least: 200, most: 2000 };
/** A wide or costly model gets fewer draws: about this many inputs in all, and nanoseconds. */
const WORK = { inputs: 400_000, nanoseconds: 2e8 };
/** A normal score is at most this far out, where a tail probability underflows. */
const FARTHEST = 38;

export interface FreshDraws {
  readonly points: Points;
  /** The first output at each point: NaN if it is undefined, or needs the user's own code. */
  readonly outcomes: Float64Array;
}

/** A small sample of the points at which a sampler evaluates its model, the same on every call. */
export function freshDraws(
  { variables, evaluator }: Model,
  samplerFor: (model: Model) => Sampler,
): FreshDraws {
  const columns = variables.labels.map((): number[] => []);
  const outcomes: number[] = [];
  const recording = createModel(variables, {
    ...evaluator,
    evaluate(points, out) {
      // The budget is spent, so the user's code is not run again.
      if (evaluator.codeCost) for (const column of out) column.fill(NaN);
      else evaluator.evaluate(points, out);
      columns.forEach((column, j) => points[j].forEach((x) => column.push(x)));
      for (const outcome of out[0]) outcomes.push(outcome);
    },
  });
  const sampler = countingUndefined(samplerFor(recording));
  const { strata = [1], blockSize = 1 } = sampler;
  const cost = evaluator.codeCost ? 0 : evaluator.cost;
  const affordable = Math.min(DRAWS.most, WORK.inputs / columns.length, WORK.nanoseconds / cost);
  const samples = Math.max(DRAWS.least, Math.floor(affordable), 4 * strata.length * blockSize);
  simulate(sampler, { samples, seed: "charts" });
  return {
    points: columns.map((column) => Float64Array.from(column)),
    outcomes: Float64Array.from(outcomes),
  };
}

/** The standard normal value of the same rank. An atom takes the middle of its step. */
function scoreOf(marginal: Distribution, x: number): number {
  const half = marginal.discrete ? Math.exp(marginal.logPdf(x)) / 2 : 0;
  const below = Math.max(0, marginal.cdf(x) - half);
  const score = below < 0.5 ? normalQuantile(below) : -normalQuantile(marginal.survival(x) + half);
  return Math.max(-FARTHEST, Math.min(FARTHEST, score));
}

/** The Wasserstein distance of values from a distribution, in normal scores: it sees shift and spread. */
function distanceFrom(marginal: Distribution, values: Float64Array): number {
  const usual = values.map((_, i) => normalQuantile((i + 0.5) / values.length));
  if (marginal.discrete) {
    marginal.fromNormal(usual, usual);
    usual.set(usual.map((x) => scoreOf(marginal, x)));
  }
  const squares = values.toSorted().map((x, i) => (scoreOf(marginal, x) - usual[i]) ** 2);
  return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / values.length);
}

/** The columns, from that whose points are least like its own distribution. */
export function byDistance(
  marginals: readonly Distribution[],
  points: Points,
): { column: number; distance: number }[] {
  return marginals
    .map((marginal, column) => ({ column, distance: distanceFrom(marginal, points[column]) }))
    .sort((a, b) => b.distance - a.distance);
}
