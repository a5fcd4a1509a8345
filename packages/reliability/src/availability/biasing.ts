import type { Rng } from "@is/core";
import { pick, type Chain } from "./chain.js";

/** Factors on the odds of a failure at each level, and on each move among those of its kind. */
export interface Bias {
  readonly levels: readonly number[];
  readonly moves: readonly number[];
}

/** Called before each biased move, with the chances of all moves and the one chosen. */
export type Observer = (chances: Float64Array, move: number) => void;

/** Over one climb to failure, about this many repairs and balanced failures are kept on offer. */
const GUARD = { repairs: 0.3, balanced: 0.5 };

/** Failure biasing, turned off once the system is down (Hesterberg 1988, section 6.5). */
export class BiasedCycle {
  /** The log likelihood ratio of the last cycle. */
  logWeight = 0;
  readonly #chain: Chain;
  readonly #bias: Bias;
  readonly #chances: Float64Array;
  readonly #homeLevel: number;

  constructor(chain: Chain, bias: Bias) {
    this.#chain = chain;
    this.#bias = bias;
    this.#chances = new Float64Array(chain.rates.length);
    this.#homeLevel = chain.home.reduce((a, b) => a + b);
  }

  /** 1 if the system goes down before the cycle ends, else 0. */
  fails(rng: Rng, observe?: Observer): number {
    const chain = this.#chain;
    chain.start("home");
    this.logWeight = 0;
    while (!chain.isDown) {
      if (chain.level < this.#homeLevel) chain.step(rng);
      else {
        this.#setChances();
        const move = pick(this.#chances, rng.uniform());
        this.logWeight += Math.log(chain.rates[move] / chain.totalRate / this.#chances[move]);
        observe?.(this.#chances, move);
        chain.move(move);
      }
      if (chain.distance === 0) return 0;
    }
    return 1;
  }

  /** The cycle's time down, with each stay replaced by its mean. */
  downTime(rng: Rng, observe?: Observer): number {
    if (this.fails(rng, observe) === 0) return 0;
    const chain = this.#chain;
    let time = 0;
    do {
      if (chain.isDown) time += 1 / chain.totalRate;
      chain.step(rng);
    } while (chain.distance > 0);
    return time;
  }

  #setChances(): void {
    const { rates, failed, home, level, distance, failureRate, system } = this.#chain;
    const { levels, moves } = this.#bias;
    const chances = this.#chances;
    const size = home.length;
    let [failures, repairs, repairRate, working] = [0, 0, 0, 0];
    for (let g = 0; g < size; g++) {
      // A repair that ends the cycle scores 0, so it need never be drawn.
      const rate = distance === 1 && failed[g] > home[g] ? 0 : rates[size + g];
      repairRate += rate;
      repairs += chances[size + g] = rate * moves[size + g];
      failures += chances[g] = rates[g] * moves[g];
      if (rates[g] > 0) working++;
    }
    const climb = system.fatal - this.#homeLevel;
    let repair = 0;
    if (repairs > 0) {
      // Before tuning, failures and repairs swap their odds, which reverses the drift.
      const odds = levels[level] * Math.max(failureRate / repairRate, repairRate / failureRate);
      const natural = repairRate / (failureRate + repairRate);
      repair = Math.min(natural, Math.max(1 / (1 + odds), GUARD.repairs / climb));
    }
    // The balanced share reaches every group, however seldom it fails.
    const balanced = GUARD.balanced / climb;
    for (let g = 0; g < size; g++) {
      if (rates[g] > 0)
        chances[g] = (1 - repair) * (((1 - balanced) * chances[g]) / failures + balanced / working);
      if (repairs > 0) chances[size + g] *= repair / repairs;
    }
  }
}
