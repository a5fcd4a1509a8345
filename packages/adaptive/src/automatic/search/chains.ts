import type { Pilot, Points, Rng } from "@is/core";
import { clamp } from "@is/math";
import { indicesWhere, newColumn, newColumns, select, shuffle } from "../../columns.js";
import type { Probe, Survey } from "../probe.js";
import { SETTINGS } from "../settings.js";

const { chainLength } = SETTINGS.subset;

/** Points of one level of a splitting method, with their scores and the output's values. */
export interface Level {
  readonly points: Points;
  readonly scores: Float64Array;
  readonly values: Float64Array;
}

/** Where a splitting method ended. */
export interface Descent {
  /** Correlated draws from the event if it was reached, or else from the last level. */
  readonly points: Points;
  readonly values: Float64Array;
  readonly reached: boolean;
  readonly logProbability: number;
  /** The standard error of `logProbability`, or null if there is no telling. */
  readonly error: number | null;
}

export function levelOf(level: Level, rows: readonly number[]): Level {
  const [scores, values, ...points] = select([level.scores, level.values, ...level.points], rows);
  return { points, scores, values };
}

/** `count` of the rows, each about equally often. */
export function resample(rng: Rng, rows: readonly number[], count: number): number[] {
  const order = newColumn(rows.length);
  order.set(rows);
  shuffle(rng, [order]);
  return Array.from({ length: count }, (_, i) => order[i % order.length]);
}

/**
 * Markov chains that keep a score under a threshold, for a centred normal of some scale. They make
 * preconditioned Crank–Nicolson moves, whose step is tuned towards 44% acceptance. Papaioannou et
 * al. (2015), Probab. Eng. Mech. 41, 89–103.
 */
export function chains(
  rng: Rng,
  probe: Probe,
  score: (survey: Survey) => Float64Array,
): (starts: Level, threshold: number, scale?: number) => Pilot<Level> {
  let step = 0.7;
  return function* ({ points, scores, values }, threshold, scale = 1) {
    const count = scores.length;
    const moved = newColumns(points.length, count);
    const state = [scores, values, ...points];
    const visited = newColumns(state.length, chainLength * count);
    for (let move = 0; move < chainLength; move++) {
      const memory = Math.sqrt(1 - step * step);
      moved.forEach((column, j) => {
        rng.fillNormal(column, 0, scale * step);
        for (let i = 0; i < count; i++) column[i] += memory * points[j][i];
      });
      const survey = yield* probe.survey(moved);
      const offered = [score(survey), survey.values, ...moved];
      const accepted = indicesWhere(count, (i) => offered[0][i] <= threshold);
      for (const i of accepted) for (let j = 0; j < state.length; j++) state[j][i] = offered[j][i];
      step = clamp(step * Math.exp(accepted.length / count - 0.44), 1e-4, 1);
      state.forEach((column, j) => visited[j].set(column, move * count));
    }
    return { scores: visited[0], values: visited[1], points: visited.slice(2) };
  };
}
