// Logic and weighted counts over inputs that are all discrete.
import { poisson } from "@is/core";
import { dot, sumOf } from "@is/math";
import type { VariableSpec } from "@is/model";
import { listOf, rounded, type Dice } from "../dice.js";
import { atLeast, convolved, nearestCount, weighted, type Masses } from "../exact/counts.js";
import { event, roundThreshold, total, written, type Families, type Posed } from "../family.js";

/** An input's index, or a gate that fails when at least `least` of its children do. */
type Tree = number | { readonly least: number; readonly children: readonly Tree[] };

/** The first inputs may appear in many places. Each of the others appears once. */
const SHARED = 4;

function growTree(dice: Dice): { tree: Tree; inputs: number } {
  let inputs = SHARED;
  function grow(depth: number, isAny: boolean): Tree {
    if (depth === 0) return dice.whole(1, 4) === 1 ? dice.whole(0, SHARED - 1) : inputs++;
    const children = listOf(dice.whole(2, 3), () =>
      grow(depth > 2 || dice.whole(1, 4) > 1 ? depth - 1 : 0, !isAny),
    );
    return { least: isAny ? 1 : dice.whole(2, children.length), children };
  }
  const tree = grow(dice.whole(3, 4), dice.flip());
  return { tree, inputs };
}

function textOf(tree: Tree): string {
  if (typeof tree === "number") return `e${tree + 1} == 1`;
  const parts = tree.children.map(textOf);
  if (tree.least === 1) return `(${parts.join(" or ")})`;
  if (tree.least === parts.length) return `(${parts.join(" and ")})`;
  return `count([${parts.join(", ")}]) >= ${tree.least}`;
}

/** The fewest further failures that would fail the tree, if no input were shared. */
function failuresLeft(tree: Tree, state: (input: number) => number): number {
  if (typeof tree === "number") return 1 - state(tree);
  const left = tree.children.map((child) => failuresLeft(child, state));
  return sumOf(left.sort((a, b) => a - b).slice(0, tree.least));
}

/** Given the states of the shared inputs, the children of each gate are independent. */
function chanceOf(top: Tree, chances: readonly number[]): number {
  function given(tree: Tree, states: number): number {
    if (typeof tree === "number") return tree < SHARED ? (states >> tree) & 1 : chances[tree];
    const children = tree.children.map((child) => weighted(given(child, states)));
    return atLeast(convolved(children), tree.least);
  }
  const mass = (states: number): number =>
    chances.slice(0, SHARED).reduce((all, p, i) => all * ((states >> i) & 1 ? p : 1 - p), 1);
  return sumOf(listOf(2 ** SHARED, (states) => mass(states) * given(top, states)));
}

/** The probability of k failures in a row among n, by the length of the run so far. */
function runChance(n: number, k: number, p: number): number {
  let [runs, failed] = [listOf(k, (length) => Number(length === 0)), 0];
  for (let i = 0; i < n; i++) {
    failed += p * runs[k - 1];
    runs = [(1 - p) * sumOf(runs), ...runs.slice(0, -1).map((mass) => p * mass)];
  }
  return failed;
}

const asChance = (odds: number): number => (odds > 0 ? odds / (1 + odds) : 0);

/** The event that a weighted sum of the counts `x`, whose law is `masses`, is rarely high. */
function highCount(dice: Dice, x: VariableSpec, weights: readonly number[], masses: Masses): Posed {
  const least = nearestCount(masses, dice.rarity());
  return event(
    {
      variables: { x },
      formula: `dot(x, ${written(weights)}) >= ${least}`,
      code: (point) => least - 0.5 - dot(point.x, weights),
    },
    atLeast(masses, least),
  );
}

export const discrete: Families = {
  "fault-tree"(dice) {
    const { tree, inputs } = growTree(dice);
    const spread = listOf(inputs, () => dice.scale(0.1, 10));
    const chancesAt = (odds: number): number[] => spread.map((each) => asChance(each * odds));
    const odds = roundThreshold((t) => chanceOf(tree, chancesAt(t)), "<", dice.rarity());
    const chances = chancesAt(odds).map((p) => rounded(p));
    const names = listOf(inputs, (i) => `e${i + 1}`);
    return event(
      {
        variables: Object.fromEntries(chances.map((p, i) => [names[i], { dist: "bernoulli", p }])),
        formula: textOf(tree),
        code: (point) => failuresLeft(tree, (input) => point[names[input]]) - 0.5,
      },
      chanceOf(tree, chances),
    );
  },

  "failures-in-a-row"(dice) {
    const [size, k] = [dice.size(8, 60), dice.whole(2, 5)];
    const p = roundThreshold(
      (t) => runChance(size, k, Math.min(1, Math.max(0, t))),
      "<",
      dice.rarity(),
    );
    const windows = listOf(k, (i) => `x[${i + 1}:${size - k + i + 1}]`);
    return event(
      {
        variables: { x: { dist: "bernoulli", p, size } },
        formula: `any(${windows.join(" + ")} == ${k})`,
        code: ({ x }) =>
          k - 0.5 - Math.max(...listOf(size - k + 1, (i) => total(x.slice(i, i + k)))),
      },
      runChance(size, k, p),
    );
  },

  "weighted-count"(dice) {
    const most = dice.pick([1, 5, 40]);
    const weights = listOf(dice.size(8, 100), () => dice.size(1, most));
    const p = dice.scale(0.002, 0.2);
    const masses = convolved(weights.map((weight) => weighted(p, weight)));
    return highCount(dice, { dist: "bernoulli", p, size: weights.length }, weights, masses);
  },

  "poisson-orders"(dice) {
    const weights = listOf(dice.size(2, 15), () => dice.size(1, 8));
    const rate = dice.scale(0.02, 4);
    const orders = poisson({ rate });
    const masses = convolved(
      weights.map((weight) =>
        listOf(50 * weight, (j) => (j % weight === 0 ? Math.exp(orders.logPdf(j / weight)) : 0)),
      ),
    );
    return highCount(dice, { dist: "poisson", rate, size: weights.length }, weights, masses);
  },
};
