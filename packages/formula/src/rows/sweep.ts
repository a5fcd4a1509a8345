import { weightedSumInto, type Points } from "@is/core";
import { multiply, weightedSum } from "../arithmetic.js";
import { constant, evaluationOrder, Graph, type Node } from "../graph.js";
import type { Operation } from "../operation.js";
import { pick } from "../pick.js";
import { createProgram } from "../program.js";

/** Runs a formula along the columns `varying`, with the columns `held` fixed at their element `at`. */
export type Sweep = (varying: Points, held: Points, at: number, out: Float64Array) => void;

/**
 * The columns are the values of `varyingNodes` and `heldNodes`, on which alone `root` depends.
 * A held factor of a sum's term becomes a weight, so a linear predictor is one fused pass.
 */
export function createSweep(
  root: Node,
  varyingNodes: readonly Node[],
  heldNodes: readonly Node[],
): { run: Sweep; cost: number } {
  const graph = new Graph();
  graph.limit = Infinity;
  const slots = new Map(heldNodes.map((node, slot) => [node, slot]));
  /** The held values, and then 1 for a term with no held factor. */
  const scalars = new Float64Array(heldNodes.length + 1).fill(1);
  const made = new Map(varyingNodes.map((node, column) => [node, graph.input(column)]));
  const copyOf = (node: Node): Node => made.get(node)!;
  const anchor = graph.input(0);

  // The anchor keeps the graph from folding a held value as a constant.
  const broadcast: Operation = { cost: 0.2, run: (out, _, [k]) => void out.fill(scalars[k]) };
  const lookUp: Operation = {
    cost: 1,
    run(out, [index], elements) {
      for (let i = 0; i < out.length; i++) out[i] = scalars[elements[index[i] - 1]];
    },
  };

  function scaledSum(terms: readonly Node[], signs: readonly number[]): Node {
    const factors: number[] = [];
    const columns = terms.map((term) => {
      const held =
        term.operation === multiply && term.byRow && term.byPoint
          ? term.args.findIndex((arg) => slots.has(arg))
          : -1;
      factors.push(held < 0 ? heldNodes.length : slots.get(term.args[held])!);
      return copyOf(held < 0 ? term : term.args[1 - held]);
    });
    const weights = new Float64Array(terms.length);
    const run: Operation["run"] = (out, args) => {
      for (let k = 0; k < weights.length; k++) weights[k] = signs[k] * scalars[factors[k]];
      weightedSumInto(args, weights, out);
    };
    return graph.apply({ cost: 0.5 * terms.length, run }, columns);
  }

  function copy(node: Node): Node {
    const { operation, args, parameters } = node;
    if (slots.has(node)) return graph.apply(broadcast, [anchor], [slots.get(node)!]);
    if (operation === constant) return graph.constant(parameters[0]);
    if (operation === weightedSum) return scaledSum(args, parameters);
    if (operation === pick && args.slice(1).every((arg) => slots.has(arg)))
      return graph.apply(
        lookUp,
        [copyOf(args[0])],
        args.slice(1).map((arg) => slots.get(arg)!),
      );
    return graph.apply(operation, args.map(copyOf), parameters);
  }

  const needed = new Set([root]);
  const order = evaluationOrder([root]);
  for (const node of [...order].reverse())
    if (needed.has(node) && !made.has(node) && !slots.has(node))
      for (const arg of node.args) needed.add(arg);
  for (const node of order) if (needed.has(node) && !made.has(node)) made.set(node, copy(node));

  const program = createProgram([copyOf(root)]);
  return {
    cost: program.cost,
    run(varying, held, at, out) {
      for (let k = 0; k < held.length; k++) scalars[k] = held[k][at];
      program.run(varying.length > 0 ? varying : [out], [out]);
    },
  };
}
