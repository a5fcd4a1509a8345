// The first passage of a random walk.
import { exponentialPassage, normalPassage } from "../exact/walks.js";
import { passing, type Families } from "../family.js";

function highest(steps: readonly number[], premium: number): number {
  let [position, peak] = [0, -Infinity];
  for (const step of steps) peak = Math.max(peak, (position += step - premium));
  return peak;
}

export const walks: Families = {
  "normal-walk"(dice) {
    const [size, drift] = [dice.size(5, 80), dice.between(-0.7, 0.1)];
    return passing(
      {
        variables: { x: { dist: "normal", mean: drift, sd: 1, size } },
        formula: "max(cumsum(x))",
        code: ({ x }) => highest(x, 0),
      },
      ">",
      normalPassage(size, drift),
      dice.rarity(),
    );
  },

  "claims-walk"(dice) {
    const [size, premium] = [dice.size(5, 80), dice.between(1.05, 2)];
    return passing(
      {
        variables: { x: { dist: "exponential", rate: 1, size } },
        formula: `max(cumsum(x - ${premium}))`,
        code: ({ x }) => highest(x, premium),
      },
      ">",
      (t) => exponentialPassage(size, premium, t),
      dice.rarity(),
    );
  },
};
