import { scratchColumns, type Points, type Rng } from "@is/core";
import { compileEvent } from "@is/formula";
import { Recursion, requireNumbers, type RecursionSpec } from "./recursion.js";

export interface PassageSpec<Formula = string> extends RecursionSpec<Formula> {
  readonly level: string;
  readonly threshold: number;
  readonly stop?: string;
  readonly horizon?: number;
  readonly logImportance?: Formula;
}

/** A recursion on its way to a threshold. Its state is the recursion's, and then the step count. */
export interface Passage {
  readonly dimension: number;
  readonly cost: number;
  start(rng: Rng, state: Points): void;
  advance(rng: Rng, state: Points, logWeights: Float64Array): void;
  /** Each path's level, and 1 where it may go no further. Good until the next call. */
  judge(state: Points): Points;
  /** The user's log importance, or else the level. */
  guide(state: Points, out: Float64Array): void;
}

export function passageOf(spec: PassageSpec): Passage {
  const { horizon = Infinity, stop = "false" } = spec;
  const recursion = new Recursion(spec);
  const clock = recursion.names.length;
  const level = { text: spec.level, path: ["level"] };
  const stopping = { text: stop, path: ["stop"] };
  // Only for its check that the formula is a condition.
  if (spec.stop !== undefined) compileEvent(stopping, recursion.scope);
  const judge = recursion.formulas([level, stopping]);
  const guide = recursion.formulas([
    spec.logImportance === undefined
      ? level
      : { text: spec.logImportance, path: ["logImportance"] },
  ]);
  const scratch = scratchColumns(2);
  return {
    dimension: clock + 1,
    cost: recursion.cost + 20,
    start(rng, state) {
      recursion.start(rng, state.slice(0, clock));
      state[clock].fill(0);
    },
    advance(rng, state, logWeights) {
      const time = state[clock];
      for (let i = 0; i < time.length; i++) time[i]++;
      recursion.advance(rng, state.slice(0, clock), [time], logWeights);
    },
    judge(state) {
      const time = state[clock];
      const out = scratch(time.length);
      judge(state.slice(0, clock), [time], out);
      const [levels, stopped] = out;
      requireNumbers(levels, level.path);
      requireNumbers(stopped, stopping.path);
      for (let i = 0; i < time.length; i++) if (time[i] >= horizon) stopped[i] = 1;
      return out;
    },
    guide: (state, out) => guide(state.slice(0, clock), [state[clock]], [out]),
  };
}
