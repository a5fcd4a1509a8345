import { ask, createColumns, type Pilot, type Points, type Rng } from "@is/core";
import { resample } from "@is/core/summaries";
import { clamp, countUpTo } from "@is/math";
import { DEFAULT_MAX_STEPS, endlessPath } from "../paths/window.js";
import type { Passage, PassageSpec } from "./passage.js";

/** Rising levels, each with −log of the chance to reach it. */
export type Ladder = readonly (readonly [level: number, logImportance: number])[];

/** The share of the paths that should climb from one rung to the next. */
const CLIMBING = 0.2;
const MOST_RUNGS = 200;
/** Long paths give the run a chance to stop after each so many steps. */
const STEPS_A_TURN = 256;

/** Runs copies of `from` until each is at `goal` or stops, and gives their peaks and last states. */
function* climb(rng: Rng, passage: Passage, spec: PassageSpec, from: Points, goal: number) {
  const count = from[0].length;
  const last = createColumns(from.length, count);
  const peaks = new Float64Array(count).fill(-Infinity);
  const logWeights = new Float64Array(count);
  const origins = Uint32Array.from(peaks.keys());
  const maxSteps = spec.horizon ?? DEFAULT_MAX_STEPS;
  let state: Points = from.map((column) => column.slice());
  for (let steps = 0; steps <= maxSteps; steps++) {
    const [levels, stopped] = passage.judge(state);
    let size = 0;
    for (let i = 0; i < levels.length; i++) {
      const origin = origins[i];
      // A path that stops short of the threshold is no place to go on from.
      if (!stopped[i] || levels[i] >= spec.threshold)
        peaks[origin] = Math.max(peaks[origin], levels[i]);
      const isDone = stopped[i] || levels[i] >= goal;
      for (let j = 0; j < state.length; j++)
        if (isDone) last[j][origin] = state[j][i];
        else state[j][size] = state[j][i];
      if (!isDone) origins[size++] = origin;
    }
    if (size === 0) return yield* ask(count, () => ({ peaks, last }));
    if ((steps + 1) % STEPS_A_TURN === 0) yield* ask(0, () => {});
    if (size < levels.length) state = state.map((column) => column.subarray(0, size));
    passage.advance(rng, state, logWeights.subarray(0, size));
  }
  throw endlessPath(maxSteps);
}

/**
 * Learns how rare each level is, by splitting with a fixed number of paths for each rung: one pass
 * places the rung, and a second finds where paths arrive on it. It spends at most `budget` paths.
 */
export function* learnLadder(
  rng: Rng,
  passage: Passage,
  spec: PassageSpec,
  budget: number,
): Pilot<{ ladder: Ladder; evaluations: number }> {
  const count = Math.min(500, Math.max(50, Math.floor(budget / 80)));
  let state = createColumns(passage.dimension, count);
  passage.start(rng, state);
  let level = passage.judge(state)[0].slice().sort()[count >> 1];
  let logImportance = 0;
  let evaluations = 0;
  const ladder: [number, number][] = [[level, 0]];
  while (
    level < spec.threshold &&
    evaluations + 2 * count <= budget &&
    ladder.length < MOST_RUNGS
  ) {
    evaluations += count;
    const trial = yield* climb(rng, passage, spec, state, spec.threshold);
    const highest = trial.peaks.sort().subarray(Math.floor((1 - CLIMBING) * count));
    const floor = level;
    const next = highest.find((peak) => peak > floor);
    if (next === undefined) break;
    const goal = Math.min(next, spec.threshold);
    evaluations += count;
    const { peaks, last } = yield* climb(rng, passage, spec, state, goal);
    const arrived = peaks.map((peak) => (peak >= goal ? 0 : -Infinity));
    const arrivals = arrived.filter((logWeight) => logWeight === 0).length;
    if (arrivals === 0) continue;
    level = goal;
    logImportance -= Math.log(arrivals / count);
    ladder.push([level, logImportance]);
    const parents = resample(rng, arrived, count);
    state = last.map((column) => column.map((_, i) => column[parents[i]]));
  }
  return { ladder: ladder.filter(([height]) => Number.isFinite(height)), evaluations };
}

/** Turns levels into log importances in place: straight between rungs, and flat beyond the ends. */
export function ladderReader(ladder: Ladder): (values: Float64Array) => void {
  if (ladder.length < 2) return (values) => values.fill(0);
  const [levels, logs] = [0, 1].map((k) => Float64Array.from(ladder, (rung) => rung[k]));
  return (values) => {
    for (let i = 0; i < values.length; i++) {
      const low = countUpTo(levels, values[i], 1, levels.length - 2);
      const share = clamp((values[i] - levels[low]) / (levels[low + 1] - levels[low]), 0, 1);
      values[i] = logs[low] + share * (logs[low + 1] - logs[low]);
    }
  };
}
