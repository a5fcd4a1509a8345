// Series and parallel systems, with and without correlation.
import { binomial, normalQuantile, normalSurvival } from "@is/core";
import { listOf, rounded, type Dice } from "../dice.js";
import { anyOf, anyOfEqual } from "../exact/counts.js";
import { overNormal } from "../exact/quadrature.js";
import { event, passing, roundThreshold, type Families, type Point } from "../family.js";
import type { Inputs, Posed } from "../family.js";
import { loadLaw, positiveLaw, tailOf } from "../laws.js";

interface Parts extends Inputs {
  readonly conditions: string[];
  readonly margins: ((point: Point) => number)[];
  readonly chances: number[];
}

/** Independent parts, each overloaded or too weak with about the given probability. */
export function unlikeParts(dice: Dice, aims: readonly number[]): Parts {
  const parts = aims.map((aim, i) => {
    const side = dice.flip() ? ">" : "<";
    const { spec, exact } = side === ">" ? loadLaw(dice) : positiveLaw(dice);
    const tail = tailOf(exact, side);
    const limit = roundThreshold(tail, side, aim);
    return { name: `x${i + 1}`, spec, side, limit, chance: tail(limit) };
  });
  return {
    variables: Object.fromEntries(parts.map(({ name, spec }) => [name, spec])),
    conditions: parts.map(({ name, side, limit }) => `${name} ${side} ${limit}`),
    margins: parts.map(
      ({ name, side, limit }) =>
        (point) =>
          ((side === ">" ? 1 : -1) * (limit - point[name])) / Math.abs(limit),
    ),
    chances: parts.map(({ chance }) => chance),
  };
}

/** A system that fails when all the parts of any one group do. */
function groupsInSeries(dice: Dice, groups: number, width: number): Posed {
  const each = dice.rarity() / groups;
  const aims = listOf(groups * width, () => each ** (1 / width) * dice.scale(0.6, 1.5));
  const { variables, conditions, margins, chances } = unlikeParts(
    dice,
    aims.map((aim) => Math.min(0.9, aim)),
  );
  const grouped = <T>(all: T[]): T[][] =>
    listOf(groups, (i) => all.slice(i * width, (i + 1) * width));
  const marginGroups = grouped(margins);
  return event(
    {
      variables,
      formula: grouped(conditions)
        .map((group) => group.join(" and "))
        .join(" or "),
      code: (point) =>
        Math.min(...marginGroups.map((group) => Math.max(...group.map((part) => part(point))))),
    },
    anyOf(grouped(chances).map((group) => group.reduce((a, b) => a * b))),
  );
}

/** Equally correlated normal scores are independent, given the factor that they share. */
function correlated(dice: Dice, extreme: "max" | "min", size: number): Posed {
  const { spec, exact } = loadLaw(dice);
  const rho = rounded(dice.between(0.1, 0.9), 2);
  function tail(t: number): number {
    const one = exact.survival(t);
    if (one === 0 || one === 1) return one;
    const score = -normalQuantile(one);
    return overNormal((factor) => {
      const p = normalSurvival((score - Math.sqrt(rho) * factor) / Math.sqrt(1 - rho));
      return extreme === "max" ? anyOfEqual(size, p) : p ** size;
    });
  }
  return passing(
    {
      variables: { x: { ...spec, size } },
      correlation: [["x", "x", rho]],
      formula: `${extreme}(x)`,
      code: ({ x }) => Math[extreme](...x),
    },
    ">",
    tail,
    dice.rarity(),
  );
}

export const systems: Families = {
  series: (dice) => groupsInSeries(dice, dice.size(2, 30), 1),
  parallel: (dice) => groupsInSeries(dice, 1, dice.whole(2, 6)),
  "series-of-parallels": (dice) => groupsInSeries(dice, dice.whole(2, 6), dice.whole(2, 3)),
  "correlated-series": (dice) => correlated(dice, "max", dice.size(2, 80)),
  "correlated-parallel": (dice) => correlated(dice, "min", dice.size(2, 12)),

  "k-of-n"(dice) {
    const { spec, exact } = loadLaw(dice);
    const n = dice.size(4, 24);
    const k = dice.whole(2, Math.min(5, n - 1));
    function tail(t: number): number {
      const p = exact.survival(t);
      return p === 0 || p === 1 ? p : binomial({ n, p }).survival(k - 1);
    }
    const t = roundThreshold(tail, ">", dice.rarity());
    return event(
      {
        variables: { x: { ...spec, size: n } },
        formula: `count(x > ${t}) >= ${k}`,
        code: ({ x }) => t - x.toSorted((a, b) => b - a)[k - 1],
      },
      tail(t),
    );
  },
};
