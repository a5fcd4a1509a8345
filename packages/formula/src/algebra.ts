import {
  divide,
  MOST_FUSED_TERMS,
  multiply,
  square,
  squareRoot,
  weightedSum,
} from "./arithmetic.js";
import { constantValue, type Graph, type Node } from "./graph.js";
import { equal, not } from "./logic.js";
import { generalPower } from "./scalar-functions.js";

const LARGEST_MULTIPLIED_POWER = 16;

/** Adds (or, where the sign is −1, subtracts) terms. It rounds just as adding from left to right does. */
export function sum(graph: Graph, terms: readonly Node[], signs?: readonly number[]): Node {
  let args: Node[] = [];
  let weights: number[] = [];
  terms.forEach((term, k) => {
    if (args.length === MOST_FUSED_TERMS)
      [args, weights] = [[graph.apply(weightedSum, args, weights)], [1]];
    const scaled = term.operation === weightedSum && term.args.length === 1;
    args.push(scaled ? term.args[0] : term);
    weights.push((signs?.[k] ?? 1) * (scaled ? term.parameters[0] : 1));
  });
  return args.length === 1 && weights[0] === 1 ? args[0] : graph.apply(weightedSum, args, weights);
}

export function negate(graph: Graph, node: Node): Node {
  return sum(graph, [node], [-1]);
}

/** A constant factor becomes a weight, which a sum can then absorb. */
export function product(graph: Graph, a: Node, b: Node): Node {
  if (a.logical && b.logical) return graph.apply(multiply, [a, b]); // still a condition
  const [factor, other] = constantValue(a) === undefined ? [b, a] : [a, b];
  const weight = constantValue(factor);
  if (weight === 1) return other;
  if (weight !== undefined) return graph.apply(weightedSum, [other], [weight]);
  return a === b ? graph.apply(square, [a]) : graph.apply(multiply, [a, b]);
}

export function power(graph: Graph, base: Node, exponent: Node): Node {
  const n = constantValue(exponent) ?? NaN;
  if (n === 0.5) return graph.apply(squareRoot, [base]);
  if (!Number.isInteger(n) || n === 0 || Math.abs(n) > LARGEST_MULTIPLIED_POWER) {
    return graph.apply(generalPower, [base, exponent]);
  }
  const result = repeatedSquaring(graph, base, Math.abs(n));
  return n > 0 ? result : graph.apply(divide, [graph.constant(1), result]);
}

function repeatedSquaring(graph: Graph, base: Node, n: number): Node {
  if (n === 1) return base;
  const even = graph.apply(square, [repeatedSquaring(graph, base, n >> 1)]);
  return n % 2 === 0 ? even : graph.apply(multiply, [even, base]);
}

export function unequal(graph: Graph, a: Node, b: Node): Node {
  return graph.apply(not, [graph.apply(equal, [a, b])]);
}

/** A number used as a condition holds where it is not 0. */
export function truth(graph: Graph, node: Node): Node {
  return node.logical ? node : unequal(graph, node, graph.constant(0));
}
