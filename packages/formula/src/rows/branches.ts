import { createColumns, type Points } from "@is/math";
import type { Node } from "../graph.js";
import { createProgram } from "../program.js";
import type { Scope } from "../scope.js";
import type { Source } from "../source.js";
import { findChoices } from "./choices.js";
import { compileRowFormula, readRowFormula, type CompiledRows, type Rows } from "./compile-rows.js";

/** A log density with each mixture, maximum or conditional replaced by one of its alternatives. */
export interface Branch {
  /** The same for equal branches. */
  readonly key: string;
  /** The branches that differ from this one in one choice. */
  neighbours(): Branch[];
  compile(): CompiledRows;
}

export interface Branches {
  /** At least the number of branches. It is 1 if the formula makes no choice. */
  readonly count: number;
  /** Whether one row can raise a peak that the other rows do not cancel, as under a heavy tail. */
  readonly hasPeakedRows: boolean;
  /** The branch that counts most in the first row, at a point given as columns of length 1. */
  at(point: Points): Branch;
}

/** The index of the alternative taken at each choice. Every row takes the same. */
type Selection = ReadonlyMap<Node, number>;

/** Reads the ways in which a log density can be high. Each may have a mode of its own. */
export function compileBranches(source: Source, scope: Scope, rows: Rows): Branches {
  const formula = readRowFormula(source, scope, rows);
  const { graph, root } = formula;
  // The formula has passed the limit, and no branch is much larger.
  graph.limit = Infinity;
  const { alternatives, hasPeakedRows } = findChoices(graph, root);

  /** The nodes that a selection uses, each after its operands. */
  function used(selection: Selection): Map<Node, readonly Node[]> {
    const order = new Map<Node, readonly Node[]>();
    const stack = [root];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const taken = alternatives.get(node)?.[selection.get(node)!];
      const operands = taken ? [taken] : node.args;
      const missing = operands.filter((operand) => !order.has(operand));
      for (const operand of missing) stack.push(operand);
      if (missing.length === 0) order.set(stack.pop()!, operands);
    }
    return order;
  }

  function pinned(selection: Selection): Node {
    const copies = new Map<Node, Node>();
    for (const [node, operands] of used(selection)) {
      const args = operands.map((operand) => copies.get(operand)!);
      if (alternatives.has(node)) copies.set(node, args[0]);
      else if (args.every((arg, k) => arg === operands[k])) copies.set(node, node);
      else copies.set(node, graph.apply(node.operation, args, node.parameters));
    }
    return copies.get(root)!;
  }

  function branchOf(selection: Selection): Branch {
    let choices: Node[] | undefined;
    const made = (): Node[] =>
      (choices ??= [...used(selection).keys()].filter((node) => alternatives.has(node)));
    return {
      get key() {
        return made()
          .map((node) => `${node.id}:${selection.get(node)}`)
          .join();
      },
      neighbours: () =>
        made().flatMap((node) =>
          [...alternatives.get(node)!.keys()]
            .filter((k) => k !== selection.get(node))
            .map((k) => branchOf(new Map(selection).set(node, k))),
        ),
      compile: () => compileRowFormula({ ...formula, root: pinned(selection) }, rows),
    };
  }

  return {
    count: [...alternatives.values()].reduce((count, { length }) => count * length, 1),
    hasPeakedRows,
    at(point) {
      const nodes = [...alternatives].flatMap(([node, options]) => [node, ...options]);
      const cells = createColumns(nodes.length, 1);
      createProgram(nodes).run([...point, ...rows.columns], cells);
      const values = new Map(nodes.map((node, k) => [node, cells[k][0]]));
      const selection = [...alternatives].map(([node, options]): [Node, number] => {
        const gaps = options.map((option) => Math.abs(values.get(option)! - values.get(node)!));
        return [node, gaps.reduce((best, gap, k) => (gap < gaps[best] ? k : best), 0)];
      });
      return branchOf(new Map(selection));
    },
  };
}
