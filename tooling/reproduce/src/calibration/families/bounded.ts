// Events that lie in a corner of the range of bounded inputs.
import { gamma } from "@is/core";
import type { DistributionSpec } from "@is/model";
import { over } from "../exact/quadrature.js";
import { uniformSumCdf } from "../exact/sums.js";
import { passing, total, type Families, type Side } from "../family.js";
import { lawOf } from "../laws.js";

export const bounded: Families = {
  "uniform-stack"(dice) {
    const [size, half] = [dice.size(3, 60), dice.scale(0.01, 2)];
    return passing(
      {
        variables: { x: { dist: "uniform", min: -half, max: half, size } },
        formula: "sum(x)",
        code: ({ x }) => total(x),
      },
      ">",
      (t) => uniformSumCdf(size, (size - t / half) / 2),
      dice.rarity(),
    );
  },

  // Minus the log of a Beta(a, 1) is exponential.
  "beta-yields"(dice) {
    const [size, alpha] = [dice.size(3, 30), dice.between(1, 8)];
    const side = dice.pick<Side>([">", "<"]);
    const loss = gamma({ shape: size, rate: alpha });
    return passing(
      {
        variables: { x: { dist: "beta", alpha, beta: 1, size } },
        formula: `prod(x)^(1 / ${size})`,
        code: ({ x }) => x.reduce((a, b) => a * b) ** (1 / size),
      },
      side,
      (t) => loss[side === ">" ? "cdf" : "survival"](-size * Math.log(Math.max(t, 1e-300))),
      dice.rarity(),
    );
  },

  "barely-overlapping"(dice) {
    const strength = lawOf(
      dice.pick<DistributionSpec>([
        { dist: "triangular", min: 0, mode: dice.between(0.2, 0.8), max: 1 },
        { dist: "beta", alpha: dice.between(1.5, 5), beta: dice.between(1.5, 5) },
      ]),
    );
    const load = lawOf(
      dice.pick<DistributionSpec>([
        { dist: "normal", mean: dice.between(0.3, 0.7), sd: dice.between(0.15, 0.4), upper: 1 },
        { dist: "generalized-pareto", shape: -0.25, scale: dice.between(0.2, 1) },
      ]),
    );
    return passing(
      {
        variables: { load: load.spec, strength: strength.spec },
        formula: "load - strength",
        code: ({ load, strength }) => load - strength,
      },
      ">",
      (t) => over(strength.exact, (s) => load.exact.survival(t + s)),
      dice.rarity(),
    );
  },
};
