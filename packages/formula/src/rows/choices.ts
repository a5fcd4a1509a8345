// The places where a log density can be high in more than one way.
import { negate, sum } from "../algebra.js";
import {
  absolute,
  divide,
  maximum,
  minimum,
  multiply,
  square,
  weightedSum,
} from "../arithmetic.js";
import { constantValue, type Graph, type Node } from "../graph.js";
import { equal, select } from "../logic.js";
import type { Operation } from "../operation.js";
import { BINARY_FUNCTIONS, exponential, UNARY_FUNCTIONS } from "../scalar-functions.js";

/** 1 if the log density rises with a node, −1 if it falls, and 0 if it may do either. */
type Sign = number;

export interface Choices {
  /** For each node that chooses or mixes, the nodes that can stand in its place. */
  readonly alternatives: ReadonlyMap<Node, readonly Node[]>;
  /** Whether one row can raise a peak that the other rows do not cancel. */
  readonly hasPeakedRows: boolean;
}

const { log, log1p, normalPdf, softplus, sqrt } = UNARY_FUNCTIONS;
const { logAddExp } = BINARY_FUNCTIONS;
const RISING = new Set([log, log1p, exponential, softplus, sqrt, logAddExp, maximum, minimum]);
const FACTORS = new Set([weightedSum, multiply, divide]);
/** The deepest that a term of a mixture is read. */
const MOST_DEPTH = 12;

/** The operands of a tree of one operation. */
const operands = (node: Node, operation: Operation, depth = MOST_DEPTH): Node[] =>
  node.operation === operation && depth > 0
    ? node.args.flatMap((arg) => operands(arg, operation, depth - 1))
    : [node];

/** Whether sums, products and quotients lead from a node to one of these operations of the point. */
function reaches(start: Node, operations: readonly Operation[]): boolean {
  const seen = new Set([start]);
  for (const { operation, args, byPoint } of seen) {
    if (byPoint && operations.includes(operation)) return true;
    if (FACTORS.has(operation)) for (const arg of args) seen.add(arg);
  }
  return false;
}

/** A log with the exponentials in it cancelled, so that it does not underflow far from the peak. */
function logOf(graph: Graph, node: Node, depth = MOST_DEPTH): Node {
  const { operation, args, parameters } = node;
  const inner = (arg: Node): Node => logOf(graph, arg, depth - 1);
  if (operation === exponential) return args[0];
  if (operation === normalPdf)
    return sum(
      graph,
      [graph.apply(square, args), graph.constant(Math.log(2 * Math.PI))],
      [-0.5, -0.5],
    );
  if (depth > 0 && reaches(node, [exponential, normalPdf])) {
    if (operation === multiply) return sum(graph, args.map(inner));
    if (operation === divide) return sum(graph, args.map(inner), [1, -1]);
    if (operation === weightedSum && parameters.every((weight) => weight > 0))
      return graph.join(
        logAddExp,
        args.map((arg, k) => sum(graph, [inner(arg), graph.constant(Math.log(parameters[k]))])),
      );
  }
  return graph.apply(log, [node]);
}

/** A check of a domain, or a guard against 0 × ∞, offers no second way to be high. */
const isGuard = ([test, ...arms]: readonly Node[]): boolean =>
  test.operation === equal || arms.some((arm) => !Number.isFinite(constantValue(arm) ?? 0));

/** A maximum that counts against the density, like the absolute value in a lasso, is no choice. */
function alternativesOf(graph: Graph, node: Node, sign: Sign): Node[] | undefined {
  const { operation, args } = node;
  if (operation === logAddExp && sign > 0) return operands(node, operation);
  if (operation === maximum && sign >= 0) return operands(node, operation);
  if (operation === minimum && sign <= 0) return operands(node, operation);
  if (operation === absolute && sign >= 0) return [args[0], negate(graph, args[0])];
  if (operation === select && args[0].byPoint && !isGuard(args)) return args.slice(1);
  if (operation !== log || sign <= 0) return undefined;
  const opened = logOf(graph, args[0]);
  return opened === node ? undefined : operands(opened, logAddExp);
}

/** Factors and divisors that vary are taken to be positive, as rates, weights and scales are. */
function signOf({ operation, parameters }: Node, k: number): Sign {
  if (operation === weightedSum) return Math.sign(parameters[k]);
  if (operation === divide) return k === 0 ? 1 : -1;
  return Number(operation === multiply || operation === select || RISING.has(operation));
}

export function findChoices(graph: Graph, root: Node): Choices {
  const alternatives = new Map<Node, readonly Node[]>();
  const seen = new Set<number>();
  const waiting: [Node, Sign][] = [[root, 1]];
  let hasPeakedRows = false;
  for (const [node, sign] of waiting) {
    const { id, operation, args, byPoint, byRow } = node;
    if (!byPoint || seen.has(3 * id + sign)) continue;
    seen.add(3 * id + sign);
    const found = alternativesOf(graph, node, sign);
    if (found) {
      alternatives.set(node, found);
      for (const each of found) waiting.push([each, sign]);
    } else
      args.forEach((arg, k) => {
        if (operation !== select || k > 0) waiting.push([arg, sign * signOf(node, k)]);
      });
    const isLog = operation === log || operation === log1p;
    const isHeavyTail =
      isLog && sign < 0 && args[0].operation !== square && reaches(args[0], [square]);
    if (byRow && (isHeavyTail || (sign !== 0 && (found?.length ?? 0) > 1))) hasPeakedRows = true;
  }
  return { alternatives, hasPeakedRows };
}
