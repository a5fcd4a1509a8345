// Products and ratios.
import { beta, lognormal, studentT } from "@is/core";
import { dot, sumOf } from "@is/math";
import { listOf } from "../dice.js";
import { passing, total, written, type Families, type Side } from "../family.js";
import { STANDARD, tailOf } from "../laws.js";

export const products: Families = {
  "power-law"(dice) {
    const powers = listOf(dice.size(2, 25), () => dice.pick([-2, -1, -0.5, 0.5, 1, 2, 3]));
    const [sdLog, rho] = [dice.between(0.05, 0.4), dice.flip() ? 0 : dice.between(0.1, 0.6)];
    const variance = (1 - rho) * dot(powers, powers) + rho * sumOf(powers) ** 2;
    const side = dice.pick<Side>([">", "<"]);
    return passing(
      {
        variables: { x: { dist: "lognormal", meanLog: 0, sdLog, size: powers.length } },
        ...(rho > 0 && { correlation: [["x", "x", rho]] }),
        formula: `prod(x^${written(powers)})`,
        code: ({ x }) => x.reduce((product, value, i) => product * value ** powers[i], 1),
      },
      side,
      tailOf(lognormal({ meanLog: 0, sdLog: sdLog * Math.sqrt(variance) }), side),
      dice.rarity(),
    );
  },

  "ratio-of-sums"(dice) {
    const [m, n, shape] = [dice.size(1, 20), dice.size(2, 20), dice.between(1, 4)];
    const share = beta({ alpha: n * shape, beta: m * shape });
    const each = { dist: "gamma", shape, scale: dice.scale(0.5, 20) } as const;
    return passing(
      {
        variables: { x: { ...each, size: m }, y: { ...each, size: n } },
        formula: "sum(x) / sum(y)",
        code: ({ x, y }) => total(x) / total(y),
      },
      ">",
      (t) => share.cdf(1 / (1 + Math.max(0, t))),
      dice.rarity(),
    );
  },

  "t-statistic"(dice) {
    const size = dice.size(3, 40);
    return passing(
      {
        variables: { z: STANDARD, y: { ...STANDARD, size } },
        formula: "z / sqrt(mean(y^2))",
        code: ({ z, y }) => z / Math.sqrt(total(y, (value) => value ** 2) / size),
      },
      ">",
      tailOf(studentT({ df: size }), ">"),
      dice.rarity(),
    );
  },
};
