import { createColumns } from "@is/core";
import { multiply } from "../arithmetic.js";
import { evaluationOrder, input, type Node } from "../graph.js";
import { select } from "../logic.js";
import { pick } from "../pick.js";
import { exponential } from "../scalar-functions.js";

export interface Traced {
  readonly value: number;
  /** The value comes from a number, dependent on the point, that left the range of doubles. */
  readonly overflowed: boolean;
}

const TINY = 1e-300;

/**
 * Evaluates one step at a time, to tell a NaN of overflow (∞ − ∞) from one of a wrong formula
 * (the log of −1). A factor that is exactly 0 in the data cancels an infinite one.
 */
export function createTrace(root: Node): (inputs: readonly number[]) => Traced {
  const order = evaluationOrder([root]);
  const position = new Map(order.map((node, k) => [node, k]));
  const cells = createColumns(order.length, 1);
  const sources = order.map((node) => node.args.map((arg) => position.get(arg)!));
  const args = sources.map((list) => list.map((k) => cells[k]));
  const overflowed = order.map(() => false);
  const valueAt = (k: number): number => cells[k][0];

  function hasOverflowed(k: number): boolean {
    const { operation, byPoint } = order[k];
    const value = valueAt(k);
    let used = sources[k];
    if (!byPoint) return false;
    if (operation === input)
      return value !== 0 && !(Math.abs(value) > TINY && Math.abs(value) < 1 / TINY);
    if (operation === pick) return overflowed[used[valueAt(used[0])]];
    if (operation === select) {
      if (overflowed[used[0]]) return true;
      used = [used[0], used[valueAt(used[0]) === 1 ? 1 : 2]];
    }
    const undefinedArgs = used.filter((arg) => Number.isNaN(valueAt(arg)));
    if (undefinedArgs.length > 0) return undefinedArgs.every((arg) => overflowed[arg]);
    if (used.some((arg) => overflowed[arg])) return true;
    if (operation === exponential && value < TINY) return true;
    return Math.abs(value) === Infinity && used.every((arg) => Number.isFinite(valueAt(arg)));
  }

  const cancels = (zero: number, other: number): boolean =>
    !order[zero].byPoint && valueAt(zero) === 0 && Math.abs(valueAt(other)) === Infinity;

  return (inputs) => {
    order.forEach(({ operation, parameters }, k) => {
      const [a, b] = sources[k];
      if (operation === input) cells[k][0] = inputs[parameters[0]];
      else if (operation === multiply && (cancels(a, b) || cancels(b, a))) cells[k][0] = 0;
      else operation.run(cells[k], args[k], parameters);
      overflowed[k] = hasOverflowed(k);
    });
    return { value: valueAt(order.length - 1), overflowed: overflowed[order.length - 1] };
  };
}
