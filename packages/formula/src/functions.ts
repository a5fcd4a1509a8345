import { suggest } from "@is/core";
import { power, product, sum, truth } from "./algebra.js";
import { divide, maximum, minimum, square, squareRoot } from "./arithmetic.js";
import type { Graph, Node } from "./graph.js";
import { LOG_DENSITIES, type Template } from "./log-densities.js";
import { and, or } from "./logic.js";
import type { Operation } from "./operation.js";
import { BINARY_FUNCTIONS, UNARY_FUNCTIONS } from "./scalar-functions.js";
import { Fault, quoted } from "./source.js";
import { elementwise, type Value } from "./values.js";

type Expand = (template: Template) => Value;

interface Builtin {
  /** Left out when any number of arguments from one will do. */
  readonly arity?: number;
  build(graph: Graph, args: readonly Value[], expand: Expand): Value;
}

type Combine = (graph: Graph, nodes: readonly Node[]) => Node;

const mapping = (arity: number, combine: Combine): Builtin => ({
  arity,
  build: (graph, args) => elementwise(args, (nodes) => combine(graph, nodes)),
});

/** Reduces the elements of one argument, or works elementwise across several: max(x, 0). */
const reduction = (combine: Combine): Builtin => ({
  build: (graph, args) =>
    args.length === 1
      ? [combine(graph, args[0])]
      : elementwise(args, (nodes) => combine(graph, nodes)),
});

const truths = (graph: Graph, nodes: Value): Value => nodes.map((node) => truth(graph, node));

const lifted = (arity: number, table: Readonly<Record<string, Operation>>): [string, Builtin][] =>
  Object.entries(table).map(([name, operation]) => [
    name,
    mapping(arity, (graph, nodes) => graph.apply(operation, nodes)),
  ]);

const logSumExp = reduction((graph, x) => graph.join(BINARY_FUNCTIONS.logAddExp, x));

const COMPOSITE_FUNCTIONS: Readonly<Record<string, Builtin>> = {
  sum: reduction(sum),
  mean: reduction((graph, x) => graph.apply(divide, [sum(graph, x), graph.constant(x.length)])),
  prod: reduction((graph, x) => x.reduce((a, b) => product(graph, a, b))),
  min: reduction((graph, x) => graph.join(minimum, x)),
  max: reduction((graph, x) => graph.join(maximum, x)),
  norm: reduction((graph, x) =>
    graph.apply(squareRoot, [
      sum(
        graph,
        x.map((node) => graph.apply(square, [node])),
      ),
    ]),
  ),
  any: reduction((graph, x) => graph.join(or, truths(graph, x))),
  all: reduction((graph, x) => graph.join(and, truths(graph, x))),
  count: reduction((graph, x) => sum(graph, truths(graph, x))),
  logSumExp,
  log_sum_exp: logSumExp,
  pow: mapping(2, (graph, [base, exponent]) => power(graph, base, exponent)),
  clamp: mapping(3, (graph, [x, low, high]) =>
    graph.apply(minimum, [graph.apply(maximum, [x, low]), high]),
  ),
  length: { arity: 1, build: (graph, [x]) => [graph.constant(x.length)] },
  dot: {
    arity: 2,
    build: (graph, args) => [
      sum(
        graph,
        elementwise(args, ([a, b]) => product(graph, a, b)),
      ),
    ],
  },
  cumsum: {
    arity: 1,
    build(graph, [x]) {
      const totals = [x[0]];
      for (let i = 1; i < x.length; i++) totals.push(sum(graph, [totals[i - 1], x[i]]));
      return totals;
    },
  },
};

const FUNCTIONS = new Map([
  ...Object.entries(COMPOSITE_FUNCTIONS),
  ...lifted(1, UNARY_FUNCTIONS),
  ...lifted(2, BINARY_FUNCTIONS),
  ...[...LOG_DENSITIES].map(([name, template]): [string, Builtin] => [
    name,
    { arity: template.parameters.length, build: (_graph, _args, expand) => expand(template) },
  ]),
]);

export function isFunction(name: string): boolean {
  return FUNCTIONS.has(name);
}

export function call(graph: Graph, name: string, args: readonly Value[], expand: Expand): Value {
  const builtin = FUNCTIONS.get(name);
  if (!builtin)
    throw new Fault(`Unknown function ${quoted(name)}. ${suggest(name, FUNCTIONS.keys())}`);
  const { arity } = builtin;
  if (arity === undefined ? args.length === 0 : args.length !== arity) {
    const wanted =
      arity === undefined
        ? "at least 1 argument"
        : arity === 1
          ? "1 argument"
          : `${arity} arguments`;
    throw new Fault(`"${name}" takes ${wanted}, not ${args.length}.`);
  }
  return builtin.build(graph, args, expand);
}
