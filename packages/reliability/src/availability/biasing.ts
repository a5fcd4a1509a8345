import type { Rng } from "@is/core";
import { pick, type Chain } from "./chain.js";
import type { Importance } from "./importance.js";

/** For each level, a factor on the rate of each move. */
export type Factors = readonly (readonly number[])[];

export type Bias = Factors | { readonly importance: Importance };

/** Called before each biased move, with the chances of all moves and the one chosen. */
export type Observer = (chances: Float64Array, move: number) => void;

/** Over one climb to failure, about this many repairs and balanced failures are kept on offer. */
const GUARD = { repairs: 0.3, balanced: 0.5 };
/** Over one climb by importance, about this many moves are spread evenly, as it is not exact. */
const EVEN_MOVES = 0.1;

/** Failure biasing (Hesterberg 1988, section 6.5). Factors are turned off once the system is down. */
export class BiasedCycle {
  /** The log likelihood ratio of the last cycle. */
  logWeight = 0;
  readonly #chain: Chain;
  readonly #bias: Bias;
  readonly #chances: Float64Array;
  readonly #homeLevel: number;
  /** By level: the likelihood ratio of this cycle's last failure that led there. */
  readonly #arrivals: Float64Array;

  constructor(chain: Chain, bias: Bias) {
    this.#chain = chain;
    this.#bias = bias;
    this.#chances = new Float64Array(chain.rates.length);
    this.#homeLevel = chain.home.reduce((a, b) => a + b);
    this.#arrivals = new Float64Array(chain.system.fatal + 1);
  }

  /** 1 if the system goes down before the cycle ends, else 0. */
  fails(rng: Rng, observe?: Observer): number {
    const chain = this.#chain;
    chain.start("home");
    this.logWeight = 0;
    this.#arrivals.fill(0);
    while (!chain.isDown) {
      this.#step(rng, 0, observe);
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
      if ("importance" in this.#bias) this.#step(rng, time);
      else chain.step(rng);
    } while (chain.distance > 0);
    return time;
  }

  /** One move, biased if it can be. `scored` is the cycle's score so far. */
  #step(rng: Rng, scored: number, observe?: Observer): void {
    const [chain, bias] = [this.#chain, this.#bias];
    const isBiased =
      "importance" in bias
        ? this.#setByImportance(bias.importance, scored)
        : this.#setByFactors(bias);
    if (!isBiased) return chain.step(rng);
    const move = pick(this.#chances, rng.uniform());
    const ratio = chain.rates[move] / chain.totalRate / this.#chances[move];
    this.logWeight += Math.log(ratio);
    if (move < chain.home.length && !chain.isDown) this.#arrivals[chain.level + 1] = ratio;
    observe?.(this.#chances, move);
    chain.move(move);
  }

  /** False if no move can lead to a score. */
  #setByImportance(importance: Importance, scored: number): boolean {
    const { rates, strides, index, system } = this.#chain;
    const chances = this.#chances;
    let [total, useful] = [0, 0];
    for (let move = 0; move < rates.length; move++) {
      total += chances[move] =
        rates[move] > 0 ? rates[move] * (scored + importance[index + strides[move]]) : 0;
      if (chances[move] > 0) useful++;
    }
    const even = EVEN_MOVES / system.fatal;
    for (let move = 0; move < rates.length; move++)
      if (chances[move] > 0) chances[move] = ((1 - even) * chances[move]) / total + even / useful;
    return useful > 0;
  }

  /** False below the regeneration state's level. */
  #setByFactors(factors: Factors): boolean {
    const { rates, failed, home, level, distance, failureRate, system } = this.#chain;
    if (level < this.#homeLevel) return false;
    const moves = factors[level];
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
      const odds = (failures / repairs) * Math.max(1, repairRate / failureRate) ** 2;
      const allRates = failureRate + repairRate;
      const natural = repairRate / allRates;
      const tuned = Math.min(natural, Math.max(1 / (1 + odds), GUARD.repairs / climb));
      for (let g = 0; g < size; g++) {
        if (chances[size + g] === 0) continue;
        // At the arrival's ratio a step up and the step back weigh 1 together, so loops cannot pile up.
        const least = (rates[size + g] / allRates) * Math.min(1, this.#arrivals[level]);
        repair += chances[size + g] = Math.max((chances[size + g] * tuned) / repairs, least);
      }
      repairs = repair;
      repair = Math.min(repair, natural);
    }
    // The balanced share reaches every group, however seldom it fails.
    const balanced = GUARD.balanced / climb;
    for (let g = 0; g < size; g++) {
      if (rates[g] > 0)
        chances[g] = (1 - repair) * (((1 - balanced) * chances[g]) / failures + balanced / working);
      if (repairs > 0) chances[size + g] *= repair / repairs;
    }
    return true;
  }
}
