import type { Pilot, Points, Rng } from "@is/core";
import { clamp, largest, sumOf } from "@is/math";
import { indicesWhere, newColumn, newColumns, quantileOf, select, shuffle } from "../../columns.js";
import type { Probe, Survey } from "../probe.js";

/** The part of each level that starts the next. */
const KEPT = 0.2;
const CHAIN_LENGTH = 5;
const MIN_CHAINS = 8;
/** Levels of fewer chains than this are too biased for a second opinion. */
const MIN_CHAINS_FOR_OPINION = 20;
/** Correlation multiplies the variance by about 2 on smooth margins, and by this much at corners. */
const CORRELATION_FACTOR = 6;
const MAX_STALLS = 2;

interface Level {
  readonly points: Points;
  readonly scores: Float64Array;
}

export interface Descent {
  /** Correlated draws from the event if it was reached, or else from the last level. */
  readonly points: Points;
  readonly reached: boolean;
  readonly logProbability: number;
  /** The standard error of `logProbability`, or null if there is no telling. */
  readonly error: number | null;
}

/** The least margin, with each branch in units of its own spread so that none hides the others. */
function scorer(survey: Survey): (margins: Points) => Float64Array {
  const spreads = survey.margins.map((column) => {
    const finite = Number.isFinite(sumOf(column)) ? column : column.filter(Number.isFinite);
    const at = (p: number): number => quantileOf(finite, p);
    return at(0.5) - at(0.05) || at(1) - at(0) || Math.abs(at(0)) || 1;
  });
  return (margins) => {
    const scores = newColumn(margins[0].length).fill(Infinity);
    margins.forEach((column, branch) => {
      for (let i = 0; i < scores.length; i++)
        scores[i] = Math.min(scores[i], column[i] / spreads[branch]);
    });
    return scores;
  };
}

/** The next threshold. Where margins are flat it steps below the last one, if any point has. */
function nextThreshold(scores: Float64Array, previous: number): number {
  const quantile = quantileOf(scores, KEPT);
  if (quantile < previous) return quantile;
  const below = scores.filter((score) => score < previous);
  return below.length > 0 ? largest(below) : previous;
}

/** `count` of the indices, each about equally often. */
function resample(rng: Rng, indices: readonly number[], count: number): number[] {
  const order = newColumn(indices.length);
  order.set(indices);
  shuffle(rng, [order]);
  const chosen: number[] = [];
  for (let i = 0; i < count; i++) chosen.push(order[i % order.length]);
  return chosen;
}

/**
 * Markov chains within a level, by preconditioned Crank–Nicolson moves whose step is tuned towards
 * 44% acceptance. Papaioannou et al. (2015), Probab. Eng. Mech. 41, 89–103.
 */
function chains(
  rng: Rng,
  probe: Probe,
  score: (margins: Points) => Float64Array,
): (starts: Level, threshold: number) => Pilot<Level> {
  let step = 0.7;
  return function* ({ points, scores }, threshold) {
    const count = scores.length;
    const moved = newColumns(points.length, count);
    const state = [scores, ...points];
    const visited = newColumns(state.length, CHAIN_LENGTH * count);
    for (let move = 0; move < CHAIN_LENGTH; move++) {
      const memory = Math.sqrt(1 - step * step);
      moved.forEach((column, j) => {
        rng.fillNormal(column, 0, step);
        for (let i = 0; i < count; i++) column[i] += memory * points[j][i];
      });
      const movedScores = score(yield* probe.margins(moved));
      const accepted = indicesWhere(count, (i) => movedScores[i] <= threshold);
      for (const i of accepted) {
        scores[i] = movedScores[i];
        for (let j = 0; j < points.length; j++) points[j][i] = moved[j][i];
      }
      step = clamp(step * Math.exp(accepted.length / count - 0.44), 1e-4, 1);
      state.forEach((column, j) => visited[j].set(column, move * count));
    }
    return { scores: visited[0], points: visited.slice(1) };
  };
}

/**
 * Subset simulation from a survey of standard normal points: Au and Beck (2001), Probab. Eng. Mech.
 * 16(4), 263–277. Levels shrink so that the budget lasts to about `expectedLogProbability`.
 */
export function* descend(
  rng: Rng,
  probe: Probe,
  survey: Survey,
  expectedLogProbability: number | undefined,
): Pilot<Descent> {
  const score = scorer(survey);
  const explore = chains(rng, probe, score);
  const mostChains = Math.max(MIN_CHAINS, Math.floor(survey.points[0].length / CHAIN_LENGTH));
  let level: Level = { points: survey.points, scores: score(survey.margins) };
  let [threshold, logProbability, variance, stalls, fewestChains] = [Infinity, 0, 0, 0, mostChains];
  for (;;) {
    const { points, scores } = level;
    const next = nextThreshold(scores, threshold);
    stalls = next < threshold ? 0 : stalls + 1;
    threshold = next;

    const levelsAhead = ((expectedLogProbability ?? 0) - logProbability) / Math.log(KEPT);
    const affordable = probe.left / CHAIN_LENGTH / Math.max(levelsAhead + 3, 8);
    const count = clamp(Math.floor(affordable), MIN_CHAINS, mostChains);
    const last = threshold < 0 || stalls > MAX_STALLS || count * CHAIN_LENGTH > probe.left;
    const failed = indicesWhere(scores.length, (i) => scores[i] < 0);
    const reached = last && failed.length > 0;
    const kept = reached ? failed : indicesWhere(scores.length, (i) => scores[i] <= threshold);
    logProbability += Math.log(kept.length / scores.length);
    variance += 1 / kept.length - 1 / (scores.length + 1);
    if (last) {
      const sound = reached && fewestChains >= MIN_CHAINS_FOR_OPINION;
      const error = sound ? Math.sqrt(CORRELATION_FACTOR * variance) : null;
      return { points: select(points, kept), reached, logProbability, error };
    }
    fewestChains = Math.min(fewestChains, count);
    const [startScores, ...starts] = select([scores, ...points], resample(rng, kept, count));
    level = yield* explore({ points: starts, scores: startScores }, threshold);
  }
}
