import { InputError, type Rng } from "@is/core";
import type { System } from "./input.js";

const SURVEY_STEPS = 50_000;
const MIN_RETURNS = 20;
const MAX_STEPS = 1e7;

/** The index at which the running sum of `weights` passes `point`. Never one of weight 0. */
export function pick(weights: Float64Array, point: number): number {
  let last = 0;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    last = i;
    point -= weights[i];
    if (point < 0) break;
  }
  return last;
}

/** The Markov chain of failed counts. With G groups, move g is a failure and G + g a repair. */
export class Chain {
  readonly system: System;
  /** The regeneration state: failed components in each group. */
  readonly home: readonly number[];
  readonly failed: Int32Array;
  readonly rates: Float64Array;
  /** What each move adds to `index`. */
  readonly strides: readonly number[];
  /** The state's number, with the failed counts for digits. Exact while there are under 2⁵³ states. */
  index = 0;
  /** Failed components in all. */
  level = 0;
  /** The fewest moves to `home`. */
  distance = 0;
  failureRate = 0;
  totalRate = 0;
  #steps = 0;

  constructor(system: System, home: readonly number[]) {
    this.system = system;
    this.home = home;
    this.failed = new Int32Array(home.length);
    this.rates = new Float64Array(2 * home.length);
    const strides = [1];
    for (const { count } of system.groups.slice(0, -1)) strides.push(strides.at(-1)! * (count + 1));
    this.strides = [...strides, ...strides.map((stride) => -stride)];
  }

  get isDown(): boolean {
    return this.level >= this.system.fatal;
  }

  start(from: "home" | "new" | readonly number[]): void {
    this.index = this.level = this.distance = this.#steps = 0;
    for (let g = 0; g < this.home.length; g++) {
      this.failed[g] = from === "home" ? this.home[g] : from === "new" ? 0 : from[g];
      this.index += this.failed[g] * this.strides[g];
      this.level += this.failed[g];
      this.distance += Math.abs(this.home[g] - this.failed[g]);
    }
    this.#updateRates();
  }

  move(move: number): void {
    if (++this.#steps > MAX_STEPS)
      throw new InputError(
        `One cycle passed ${MAX_STEPS} failures and repairs, as the rates span too many time ` +
          "scales. Model the slowest components separately.",
        ["components"],
      );
    const g = move % this.home.length;
    const change = move === g ? 1 : -1;
    const before = this.failed[g] - this.home[g];
    this.distance += Math.abs(before + change) - Math.abs(before);
    this.failed[g] += change;
    this.level += change;
    this.index += this.strides[move];
    this.#updateRates();
  }

  /** One move under the true rates. */
  step(rng: Rng): void {
    this.move(pick(this.rates, rng.uniform() * this.totalRate));
  }

  #updateRates(): void {
    const { groups } = this.system;
    let idle = this.system.crews;
    let repairRate = 0;
    this.failureRate = 0;
    for (let g = 0; g < groups.length; g++) {
      const busy = Math.min(idle, this.failed[g]);
      idle -= busy;
      this.failureRate += this.rates[g] =
        (groups[g].count - this.failed[g]) * groups[g].failureRate;
      repairRate += this.rates[groups.length + g] = busy * groups[g].repairRate;
    }
    this.totalRate = this.failureRate + repairRate;
  }
}

/**
 * The state in which a plain run spends most time, and the moves between visits. When failures are
 * common, the state with everything working may almost never recur.
 */
export function findHome(rng: Rng, system: System): { home: number[]; cycleSteps: number } {
  const chain = new Chain(
    system,
    system.groups.map(() => 0),
  );
  const seen = new Map<string, { time: number; visits: number }>();
  let best = { key: "", time: 0, visits: 0 };
  chain.start("new");
  for (let i = 0; i < SURVEY_STEPS; i++) {
    const key = chain.failed.join();
    const state = seen.get(key) ?? { time: 0, visits: 0 };
    seen.set(key, state);
    state.time += 1 / chain.totalRate;
    if (++state.visits >= MIN_RETURNS && state.time > best.time) best = { key, ...state };
    chain.step(rng);
  }
  if (best.visits === 0)
    throw new InputError(
      `No state recurred ${MIN_RETURNS} times in ${SURVEY_STEPS} failures and repairs, so there ` +
        "are no cycles to simulate. Group similar components with `count`.",
      ["components"],
    );
  return { home: best.key.split(",").map(Number), cycleSteps: SURVEY_STEPS / best.visits };
}
