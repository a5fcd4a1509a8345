// The biasing of least variance makes each move in proportion to its rate times the score that is
// to be expected after it. A system of few states has that expectation worked out for each.
import type { Chain } from "./chain.js";

export type Score = "fails" | "downTime";

/** For each state, by its `index`, the score that the rest of a cycle can expect. */
export type Importance = readonly number[];

const MOST_STATES = 10_000;
/** States visited by all the sweeps together. */
const MOST_WORK = 1e6;
const TOLERANCE = 1e-5;
/** Below this, the next state's importance might underflow to 0 and so never be visited. */
const LEAST_IMPORTANCE = 1e-200;

/** By Gauss–Seidel sweeps, up and down in turn. Undefined if there are too many, or they do not settle. */
export function importanceOf(chain: Chain, score: Score): Importance | undefined {
  const { groups } = chain.system;
  const count = groups.reduce((states, group) => states * (group.count + 1), 1);
  if (count > MOST_STATES) return undefined;
  const states = Array.from({ length: count }, (_, index) => {
    chain.start(groups.map((group, g) => Math.floor(index / chain.strides[g]) % (group.count + 1)));
    const { isDown, totalRate, distance } = chain;
    const isEnd = distance === 0 || (isDown && score === "fails");
    const reward = !isDown || distance === 0 ? 0 : score === "fails" ? 1 : 1 / totalRate;
    return { reward, chances: isEnd ? [] : Array.from(chain.rates, (rate) => rate / totalRate) };
  });
  const values = states.map(({ reward }) => reward);
  for (let sweep = 0; sweep * count < MOST_WORK; sweep++) {
    let isSettled = true;
    for (let k = 0; k < count; k++) {
      const index = sweep % 2 === 0 ? count - 1 - k : k;
      const { reward, chances } = states[index];
      let value = reward;
      for (let move = 0; move < chances.length; move++)
        if (chances[move] > 0) value += chances[move] * values[index + chain.strides[move]];
      if (value > 0 && value < LEAST_IMPORTANCE) return undefined;
      if (value - values[index] > TOLERANCE * value) isSettled = false;
      values[index] = value;
    }
    if (isSettled) return values;
  }
  return undefined;
}
