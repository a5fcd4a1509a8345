import { weightedSum } from "./arithmetic.js";
import { constantValue, type Graph, type Node } from "./graph.js";

const MOST_COUNTED = 10_000;

/** The conditions that a node counts, if it is a plain sum of conditions. */
function countedConditions(graph: Graph, node: Node): Node[] | undefined {
  const conditions: Node[] = [];
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    graph.spend(1);
    if (next.logical) conditions.push(next);
    else if (next.operation === weightedSum && next.parameters.every((weight) => weight === 1)) {
      // The last term comes off first, so a long sum of other things is given up at once.
      pending.push(...next.args);
    } else return undefined;
    if (conditions.length > MOST_COUNTED) return undefined;
  }
  return conditions.reverse();
}

/** At least `needed` of the conditions have the outcome `holds`. */
export interface Quorum {
  readonly conditions: readonly Node[];
  readonly holds: boolean;
  readonly needed: number;
}

/** Reads a < b (or a ≤ b) as "k out of n", if one side is a count and the other a constant. */
export function asQuorum(graph: Graph, a: Node, b: Node, strict: boolean): Quorum | undefined {
  const holds = constantValue(a) !== undefined;
  const bound = constantValue(holds ? a : b);
  if (bound === undefined || Number.isNaN(bound)) return undefined;
  const conditions = countedConditions(graph, holds ? b : a);
  if (!conditions) return undefined;
  const fewest = strict ? Math.floor(bound) + 1 : Math.ceil(bound);
  const most = strict ? Math.ceil(bound) - 1 : Math.floor(bound);
  return { conditions, holds, needed: holds ? fewest : conditions.length - most };
}

/** All subsets of `size` items, or undefined if there are more than `most`. */
export function subsets<T>(items: readonly T[], size: number, most: number): T[][] | undefined {
  let count = 1;
  for (let k = 0; k < Math.min(size, items.length - size); k++)
    count = (count * (items.length - k)) / (k + 1);
  if (count > most) return undefined;
  const from = (start: number, left: number): T[][] => {
    if (left === 0) return [[]];
    if (left === items.length - start) return [items.slice(start)];
    return [
      ...from(start + 1, left - 1).map((rest) => [items[start], ...rest]),
      ...from(start + 1, left),
    ];
  };
  return from(0, size);
}
