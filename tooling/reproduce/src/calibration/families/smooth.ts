// Smooth events in 1 to 100 inputs that are not normal.
import { gamma } from "@is/core";
import { listOf, rounded } from "../dice.js";
import { anyOfEqual } from "../exact/counts.js";
import { over } from "../exact/quadrature.js";
import { passing, total, type Families, type Side } from "../family.js";
import { heavyLaw, loadLaw, positiveLaw, tailOf } from "../laws.js";

export const smooth: Families = {
  "one-input"(dice) {
    const { spec, exact } = dice.pick([loadLaw, heavyLaw])(dice);
    const side = dice.pick<Side>([">", "<"]);
    return passing(
      { variables: { x: spec }, formula: "asinh(x)", code: ({ x }) => Math.asinh(x) },
      side,
      (t) => tailOf(exact, side)(Math.sinh(Math.max(-200, Math.min(200, t)))),
      dice.rarity(),
    );
  },

  "load-and-strength"(dice) {
    const [load, strength] = [loadLaw(dice), positiveLaw(dice)];
    return passing(
      {
        variables: { load: load.spec, strength: strength.spec },
        formula: "load / strength",
        code: ({ load, strength }) => load / strength,
      },
      ">",
      (t) => over(strength.exact, (s) => load.exact.survival(t * s)),
      dice.rarity(),
    );
  },

  "gamma-sum"(dice) {
    const [m, n] = [dice.size(1, 50), dice.size(1, 50)];
    const [shape, rate, weight] = [dice.scale(0.5, 5), dice.scale(0.2, 5), dice.pick([2, 4, 5])];
    const side = dice.pick<Side>([">", "<"]);
    return passing(
      {
        variables: {
          x: { dist: "gamma", shape, rate, size: m },
          y: { dist: "exponential", rate: rounded(rate * weight, 6), size: n },
        },
        formula: `sum(x) + ${weight} * sum(y)`,
        code: ({ x, y }) => total(x) + weight * total(y),
      },
      side,
      tailOf(gamma({ shape: m * shape + n, rate }), side),
      dice.rarity(),
    );
  },

  // Each term is a standard exponential.
  "weibull-damage"(dice) {
    const [size, shape, scale] = [dice.size(2, 100), dice.between(1.3, 4), dice.scale(1, 100)];
    return passing(
      {
        variables: { x: { dist: "weibull", shape, scale, size } },
        formula: `sum((x / ${scale})^${shape})`,
        code: ({ x }) => total(x, (value) => (value / scale) ** shape),
      },
      ">",
      tailOf(gamma({ shape: size, rate: 1 }), ">"),
      dice.rarity(),
    );
  },

  // The sum of Eₖ / k has the law of the largest of n exponentials.
  "fading-weights"(dice) {
    const [size, rate] = [dice.size(2, 100), dice.scale(0.2, 5)];
    return passing(
      {
        variables: { x: { dist: "exponential", rate, size } },
        formula: `sum(x / [${listOf(size, (i) => i + 1).join(", ")}])`,
        code: ({ x }) => total(x, (value, i) => value / (i + 1)),
      },
      ">",
      (t) => anyOfEqual(size, Math.min(1, Math.exp(-rate * t))),
      dice.rarity(),
    );
  },
};
