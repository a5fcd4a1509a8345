// Far quantiles and tail means, in both tails.
import { gamma, normal } from "@is/core";
import { rounded, type Dice } from "../dice.js";
import { anyOfEqual } from "../exact/counts.js";
import { excess } from "../exact/quadrature.js";
import { heavySumTail } from "../exact/sums.js";
import { thresholdOf, total, type Families, type Posed, type Quantity } from "../family.js";
import type { Side, Tail } from "../family.js";
import { heavyLaw, loadLaw, positiveLaw, STANDARD, tailOf } from "../laws.js";

/** A level nearer to 1 than this has too few digits left to name its tail. */
const RAREST = 1e-10;

function farTail(
  dice: Dice,
  { formula, code, ...inputs }: Quantity,
  side: Side,
  tail: Tail,
): Posed {
  const aim = rounded(dice.rarity(RAREST), 1);
  const level = side === ">" ? rounded(1 - aim, 12) : aim;
  const [chance, direction] = side === ">" ? [1 - level, 1 as const] : [level, -1 as const];
  const quantile = thresholdOf(tail, side, chance);
  const tailMean = quantile + (direction * excess(tail, quantile, direction)) / chance;
  const summaries = { y: { quantiles: [level], tailMeans: [level] } };
  return {
    problem: "model/expectation",
    input: { ...inputs, outputs: { y: formula }, summaries },
    blackBox: { ...inputs, outputs: { y: code }, summaries },
    truth: { [`y.quantile@${level}`]: quantile, [`y.tailMean@${level}`]: tailMean },
  };
}

const SUM: Omit<Quantity, "variables"> = { formula: "sum(x)", code: ({ x }) => total(x) };

export const quantiles: Families = {
  "tail-of-a-sum"(dice) {
    const [size, shape, scale] = [dice.size(2, 60), dice.scale(0.7, 5), dice.scale(0.5, 20)];
    const side = dice.pick<Side>([">", "<"]);
    const variables = { x: { dist: "gamma", shape, scale, size } } as const;
    const sum = gamma({ shape: size * shape, scale });
    return farTail(dice, { variables, ...SUM }, side, tailOf(sum, side));
  },

  "tail-of-a-portfolio"(dice) {
    const [size, rho] = [dice.size(2, 50), dice.between(0.05, 0.7)];
    const side = dice.pick<Side>([">", "<"]);
    const sum = normal({ mean: 0, sd: Math.sqrt(size * (1 + (size - 1) * rho)) });
    return farTail(
      dice,
      { variables: { x: { ...STANDARD, size } }, correlation: [["x", "x", rho]], ...SUM },
      side,
      tailOf(sum, side),
    );
  },

  "tail-of-a-heavy-sum"(dice) {
    const [{ spec, exact }, size] = [heavyLaw(dice), dice.size(2, 20)];
    const variables = { x: { ...spec, size } };
    return farTail(dice, { variables, ...SUM }, ">", heavySumTail(exact, size));
  },

  // A high maximum or a low minimum needs any one input. The other two tails need them all.
  "tail-of-an-extreme"(dice) {
    const [extreme, needsOne] = [dice.pick(["max", "min"] as const), dice.whole(1, 3) > 1];
    const side = (extreme === "max") === needsOne ? ">" : "<";
    const { spec, exact } = (side === ">" ? dice.pick([loadLaw, heavyLaw]) : positiveLaw)(dice);
    const [size, one] = [dice.size(2, needsOne ? 50 : 8), tailOf(exact, side)];
    return farTail(
      dice,
      {
        variables: { x: { ...spec, size } },
        formula: `${extreme}(x)`,
        code: ({ x }) => Math[extreme](...x),
      },
      side,
      (t) => (needsOne ? anyOfEqual(size, one(t)) : one(t) ** size),
    );
  },
};
