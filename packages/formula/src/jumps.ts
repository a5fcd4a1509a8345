// The places at which a value changes its formula: its jumps and its kinks.
import { maximum, minimum } from "./arithmetic.js";
import { constantValue, evaluationOrder, type Graph, type Node } from "./graph.js";
import { less, not, select } from "./logic.js";

/** A value with more jumps than this has too many cases to write out. */
const MOST_JUMPS = 4;

const isCondition = (node: Node): boolean => node.logical && constantValue(node) === undefined;

/** Finds the conditions inside arithmetic, as in `x + 4 * (y > 3)`, and writes out their cases. */
export class Jumps {
  /** The outermost conditions that each number depends on, cut off just past the limit. */
  private readonly inside = new Map<Node, readonly Node[]>();

  constructor(
    private readonly graph: Graph,
    root: Node,
  ) {
    for (const node of evaluationOrder([root])) this.note(node);
  }

  /** A condition to split these values on, unless they have none or too many. */
  first(values: readonly Node[]): Node | undefined {
    const jumps = this.of(values);
    return jumps.length <= MOST_JUMPS ? jumps[0] : undefined;
  }

  /** The values as they are wherever `condition` has this outcome. */
  assuming(values: readonly Node[], condition: Node, holds: boolean): Node[] {
    const replaced = new Map([[condition, this.graph.constant(Number(holds))]]);
    const order = evaluationOrder(values);
    this.graph.spend(order.length);
    for (const node of order) {
      if (replaced.has(node) || !node.args.some((arg) => replaced.has(arg))) continue;
      const args = node.args.map((arg) => replaced.get(arg) ?? arg);
      const taken = node.operation === select ? constantValue(args[0]) : undefined;
      const made =
        taken === 1 || taken === 0
          ? args[2 - taken]
          : this.graph.apply(node.operation, args, node.parameters);
      this.note(made);
      replaced.set(node, made);
    }
    return values.map((value) => replaced.get(value) ?? value);
  }

  private of(values: readonly Node[]): Node[] {
    const jumps = values.flatMap((value) =>
      isCondition(value) ? [value] : (this.inside.get(value) ?? []),
    );
    return [...new Set(jumps)].slice(0, MOST_JUMPS + 1);
  }

  private note(node: Node): void {
    if (node.logical || !node.args.some((arg) => isCondition(arg) || this.inside.has(arg))) return;
    this.inside.set(node, this.of(node.args));
  }
}

/** The condition for each side of every jump, `min` and `max` in a value. */
export function regimesOf(graph: Graph, value: Node): Node[] {
  const regimes = new Set<Node>();
  const reached = new Set([value]);
  for (const node of evaluationOrder([value]).reverse()) {
    if (!reached.has(node)) continue;
    if (isCondition(node)) {
      regimes.add(node).add(graph.apply(not, [node]));
      continue;
    }
    for (const arg of node.args) reached.add(arg);
    if (node.operation !== minimum && node.operation !== maximum) continue;
    regimes.add(graph.apply(less, node.args)).add(graph.apply(less, node.args.toReversed()));
  }
  return [...regimes].reverse();
}
