import { ask, type Pilot, type Rng } from "@is/core";
import { BiasedCycle, type Factors } from "./biasing.js";
import type { Chain } from "./chain.js";
import type { Score } from "./importance.js";

export const TUNING_ROUNDS = 5;
/** Imagined counts, in effective cycles, that hold a factor still when the evidence is thin. */
const PRIOR = 10;
const BATCH_CYCLES = 50;

/**
 * One cross-entropy step by iterative scaling: each factor is multiplied by how often its move was
 * made over how often it was expected, with cycles weighted by what they add to the estimate.
 */
function* refit(
  rng: Rng,
  chain: Chain,
  bias: Factors,
  score: Score,
  cycles: number,
): Pilot<Factors> {
  // A slot for each move at each level: first the counts made, then those expected.
  const width = chain.rates.length;
  const slots = width * bias.length;
  const counts = new Float64Array(2 * slots);
  const totals = new Float64Array(2 * slots);
  const observe = (chances: Float64Array, move: number): void => {
    const first = width * chain.level;
    counts[first + move]++;
    for (let m = 0; m < width; m++) counts[slots + first + m] += chances[m];
  };
  const cycle = new BiasedCycle(chain, bias);
  let [peak, sum, squares] = [-Infinity, 0, 0];
  function addCycle(): void {
    counts.fill(0);
    const logTerm = Math.log(cycle[score](rng, observe)) + cycle.logWeight;
    if (logTerm === -Infinity) return;
    const shrink = Math.exp(Math.min(0, peak - logTerm));
    peak = Math.max(peak, logTerm);
    const term = Math.exp(logTerm - peak);
    sum = sum * shrink + term;
    squares = squares * shrink ** 2 + term ** 2;
    for (let s = 0; s < totals.length; s++) totals[s] = totals[s] * shrink + term * counts[s];
  }
  for (let done = 0; done < cycles; done += BATCH_CYCLES) {
    const size = Math.min(BATCH_CYCLES, cycles - done);
    // One evaluation is a cycle for each score, so it is counted once.
    yield* ask(score === "downTime" ? size : 0, () => {
      for (let i = 0; i < size; i++) addCycle();
    });
  }
  if (sum === 0) return bias;
  const prior = (PRIOR * squares) / sum;
  const overAll = (slot: number): number =>
    bias.reduce((all, _, level) => all + totals[slot + width * level], prior);
  // A level with little evidence of its own follows the others.
  const usual = bias[0].map((_, m) => overAll(m) / overAll(slots + m));
  return bias.map((row, level) =>
    row.map((factor, m) => {
      const slot = width * level + m;
      return (factor * (totals[slot] + prior * usual[m])) / (totals[slots + slot] + prior);
    }),
  );
}

/** Tunes the biasing for one score, from `cycles` pilot cycles a round. */
export function* tuneBias(rng: Rng, chain: Chain, score: Score, cycles: number): Pilot<Factors> {
  let bias: Factors = Array.from({ length: chain.system.fatal }, () =>
    Array.from(chain.rates, () => 1),
  );
  for (let round = 0; round < TUNING_ROUNDS; round++)
    bias = yield* refit(rng, chain, bias, score, cycles);
  return bias;
}
