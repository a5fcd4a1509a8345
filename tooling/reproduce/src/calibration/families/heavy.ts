// Sums that pass a far threshold by one large term.
import { cauchy } from "@is/core";
import { dot, sumOf } from "@is/math";
import { listOf, rounded } from "../dice.js";
import { over } from "../exact/quadrature.js";
import { heavySumTail } from "../exact/sums.js";
import { passing, total, written, type Families } from "../family.js";
import { heavyLaw, lawOf, STANDARD, tailOf } from "../laws.js";

export const heavy: Families = {
  "heavy-sum"(dice) {
    const [{ spec, exact }, size] = [heavyLaw(dice), dice.size(2, 30)];
    return passing(
      { variables: { x: { ...spec, size } }, formula: "sum(x)", code: ({ x }) => total(x) },
      ">",
      heavySumTail(exact, size),
      dice.rarity(),
    );
  },

  "cauchy-sum"(dice) {
    const weights = listOf(dice.size(2, 50), () => dice.pick([-1, 1]) * dice.scale(0.2, 3));
    return passing(
      {
        variables: { x: { dist: "cauchy", location: 0, scale: 1, size: weights.length } },
        formula: `dot(x, ${written(weights)})`,
        code: ({ x }) => dot(x, weights),
      },
      ">",
      tailOf(cauchy({ location: 0, scale: sumOf(weights.map(Math.abs)) }), ">"),
      dice.rarity(),
    );
  },

  // The noise is scaled so that it and the heavy term are about as likely to be the cause.
  "heavy-beside-light"(dice) {
    const [{ spec, exact }, size, aim] = [heavyLaw(dice), dice.size(1, 30), dice.rarity()];
    const noise = lawOf(STANDARD).exact;
    const sd = rounded(
      (dice.between(0.8, 1.1) * exact.upperQuantile(aim)) /
        (noise.upperQuantile(aim) * Math.sqrt(size)),
    );
    return passing(
      {
        variables: { shock: spec, x: { ...STANDARD, sd, size } },
        formula: "shock + sum(x)",
        code: ({ shock, x }) => shock + total(x),
      },
      ">",
      (t) => over(exact, (shock) => noise.survival((t - shock) / (sd * Math.sqrt(size)))),
      aim,
    );
  },
};
