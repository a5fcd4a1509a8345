import type { Result } from "../contracts/estimate.js";
import type { Executor } from "../contracts/executor.js";
import type { Analysis, Problem } from "../contracts/problem.js";
import type { RunOptions } from "../sampling/budget.js";
import { requireKnown } from "../suggest.js";
import { parseInput } from "./parse-input.js";
import { solve, solveWith, type Execution, type Permission, type Solvable } from "./solve.js";

export interface AwaitedOptions extends Execution {
  /** Where the draws are made, such as a runner's threads. The default is this thread. */
  readonly executor?: Executor;
}

const AWAITED_OPTIONS: readonly (keyof AwaitedOptions)[] = [
  "executor",
  "signal",
  "onProgress",
  "concurrency",
  "host",
  "resume",
  "onState",
];

/** A problem as a function of its fields, a budget and a seed. */
export interface LibraryCall<Fields, Outcome = Result> {
  (fields: Fields, options?: Permission): Outcome;
  /** The same result, awaited. It takes async functions, and can be watched and stopped. */
  async(fields: Fields, options?: AwaitedOptions): Promise<Outcome>;
}

/** A method that is built around a user's function, with its checked input. No executor can know it. */
export interface OwnMethod {
  readonly method: Solvable<unknown, unknown>;
  readonly input: unknown;
}

/**
 * Makes a problem's library call, which checks the fields and solves. `ownMethod` may take over the
 * fields that no problem file could hold.
 */
export function libraryCall<Fields extends object, Outcome = Result>(
  problem: Problem | Analysis,
  ownMethod?: (fields: Omit<Fields, keyof RunOptions>) => OwnMethod | undefined,
): LibraryCall<Fields, Outcome> {
  function prepare(given: Fields & RunOptions = {} as Fields) {
    const { samples, relativeError, seed, keepDraws, ...fields } = given;
    const own = ownMethod?.(fields);
    // An analysis has no budget, so its schema is left to refuse one.
    const { seed: _seed, ...unseeded } = given;
    const input = own
      ? own.input
      : parseInput(problem.schema, "analyse" in problem ? unseeded : fields);
    return { own, input, run: { samples, relativeError, seed, keepDraws } };
  }
  function call(fields: Fields, options?: Permission): Outcome {
    const { own, input, run } = prepare(fields);
    return solve(own?.method ?? problem, input, { ...run, host: options?.host }) as Outcome;
  }
  async function awaited(
    fields: Fields,
    { executor, ...execution }: AwaitedOptions = {},
  ): Promise<Outcome> {
    requireKnown(execution, AWAITED_OPTIONS);
    const { own, input, run } = prepare(fields);
    return (await solveWith(own ? undefined : executor, own?.method ?? problem, input, {
      ...execution,
      ...run,
    })) as Outcome;
  }
  return Object.assign(call, { async: awaited });
}
