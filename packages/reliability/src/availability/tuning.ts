import type { Rng } from "@is/core";
import { BiasedCycle, type Bias } from "./biasing.js";
import type { Chain } from "./chain.js";

export const TUNING_ROUNDS = 5;
/** Imagined counts, in effective cycles, that hold a factor still when the evidence is thin. */
const PRIOR = 10;

type Score = "fails" | "downTime";

/**
 * One cross-entropy step by iterative scaling: each factor is multiplied by how often its move was
 * made over how often it was expected, with cycles weighted by what they add to the estimate.
 */
function refit(rng: Rng, chain: Chain, bias: Bias, score: Score, cycles: number): Bias {
  const size = chain.home.length;
  // Slots: every move, then a failure and a repair for every level. Each has made, then expected.
  const slots = 2 * size + 2 * bias.levels.length;
  const counts = new Float64Array(2 * slots);
  const totals = new Float64Array(2 * slots);
  const observe = (chances: Float64Array, move: number): void => {
    const first = move < size ? 0 : size;
    let ofKind = 0;
    for (let m = first; m < first + size; m++) ofKind += chances[m];
    counts[move]++;
    for (let m = first; m < first + size; m++) counts[slots + m] += chances[m] / ofKind;
    const atLevel = 2 * size + 2 * chain.level;
    const kind = move < size ? 0 : 1;
    counts[atLevel + kind]++;
    counts[slots + atLevel + kind] += ofKind;
    counts[slots + atLevel + 1 - kind] += 1 - ofKind;
  };
  const cycle = new BiasedCycle(chain, bias);
  let [peak, sum, squares] = [-Infinity, 0, 0];
  for (let i = 0; i < cycles; i++) {
    counts.fill(0);
    const logTerm = Math.log(cycle[score](rng, observe)) + cycle.logWeight;
    if (logTerm === -Infinity) continue;
    const shrink = Math.exp(Math.min(0, peak - logTerm));
    peak = Math.max(peak, logTerm);
    const term = Math.exp(logTerm - peak);
    sum = sum * shrink + term;
    squares = squares * shrink ** 2 + term ** 2;
    for (let s = 0; s < totals.length; s++) totals[s] = totals[s] * shrink + term * counts[s];
  }
  if (sum === 0) return bias;
  const prior = (PRIOR * squares) / sum;
  const excess = (slot: number) => (totals[slot] + prior) / (totals[slots + slot] + prior);
  return {
    moves: bias.moves.map((factor, m) => factor * excess(m)),
    levels: bias.levels.map(
      (factor, level) => (factor * excess(2 * (size + level))) / excess(2 * (size + level) + 1),
    ),
  };
}

/** Tunes the biasing for one score, from `cycles` pilot cycles a round. */
export function tuneBias(rng: Rng, chain: Chain, score: Score, cycles: number): Bias {
  let bias: Bias = {
    levels: Array.from({ length: chain.system.fatal }, () => 1),
    moves: Array.from(chain.rates, () => 1),
  };
  for (let round = 0; round < TUNING_ROUNDS; round++) bias = refit(rng, chain, bias, score, cycles);
  return bias;
}
